package learn

import "math"

// A PerceptronTrainer learns an averaged perceptron (Collins, 2002). For each
// example the caller scores, corrects a mistake if there is one, and calls Tick.
// Averaging costs nothing per example: each weight keeps the sum of its changes
// times their dates, from which Compile recovers the mean.
type PerceptronTrainer struct {
	classes  int
	ticks    int64
	features int
	rows     []weightRow // open addressing, at most half full
	weights  []liveWeight
	dated    []int64 // beside weights, which scoring reads alone
	patience uint8
	ignored  []uint8 // how often features without weights were updated; they may share a count
}

// A weightRow locates the weights of a feature. It has room for the next power
// of two, and moves to the end of the array when that is used up.
type weightRow struct {
	feature      uint64
	start, count uint32 // count is zero in an empty row
}

type liveWeight struct{ class, value int32 }

// NewPerceptronTrainer starts with no weights. There must be no more than
// MostPerceptronClasses classes.
func NewPerceptronTrainer(classes int) *PerceptronTrainer {
	return &PerceptronTrainer{classes: classes, rows: make([]weightRow, 1024)}
}

// IgnoreFirst makes the trainer pass over so many updates of a feature before giving it
// weights (after Goldberg and Elhadad, 2011). Most features are updated only once or twice,
// and a model is several times smaller and quicker without them. Features is a rough bound
// on how many different ones will be updated.
func (t *PerceptronTrainer) IgnoreFirst(updates uint8, features int) {
	t.patience, t.ignored = updates, make([]uint8, max(features, 1))
}

// Classes returns the number of classes.
func (t *PerceptronTrainer) Classes() int { return t.classes }

func (t *PerceptronTrainer) rowOf(feature uint64) *weightRow {
	for at := homeOf(feature, len(t.rows)); ; at = (at + 1) & (len(t.rows) - 1) {
		if row := &t.rows[at]; row.feature == feature || row.count == 0 {
			return row
		}
	}
}

// Score sets the score of each class under the present, unaveraged weights.
func (t *PerceptronTrainer) Score(features []uint64, scores []int32) {
	clear(scores)
	var rows [lookupBatch]weightRow
	var firsts [lookupBatch]liveWeight
	for len(features) > 0 {
		batch := features[:min(len(features), lookupBatch)]
		features = features[len(batch):]
		for i, feature := range batch {
			rows[i] = t.rows[homeOf(feature, len(t.rows))]
		}
		found := 0
		for i, feature := range batch {
			row := rows[i]
			if row.count != 0 && row.feature != feature {
				row = *t.rowOf(feature)
			}
			rows[found] = row
			found += int(min(row.count, 1))
		}
		for i, row := range rows[:found] {
			firsts[i] = t.weights[row.start]
		}
		for i, row := range rows[:found] {
			scores[firsts[i].class] += firsts[i].value
			for _, w := range t.weights[row.start+1 : row.start+row.count] {
				scores[w.class] += w.value
			}
		}
	}
}

// Correct moves the weights of the features from the guessed class to the true one, if they differ.
func (t *PerceptronTrainer) Correct(features []uint64, truth, guess int) {
	if truth != guess {
		t.Update(features, truth, 1)
		t.Update(features, guess, -1)
	}
}

// Update adds change to the weight of each feature for a class.
func (t *PerceptronTrainer) Update(features []uint64, class int, change int32) {
	for _, feature := range features {
		if t.patience > 0 {
			if count := &t.ignored[homeOf(feature, len(t.ignored))]; *count < t.patience {
				*count++
				continue
			}
		}
		at := t.place(feature, int32(class))
		t.weights[at].value += change
		t.dated[at] += int64(change) * t.ticks
	}
}

// Tick ends an example, right or wrong. The average is over the weights at each tick.
func (t *PerceptronTrainer) Tick() { t.ticks++ }

// place returns the index of a weight, which it adds if need be.
func (t *PerceptronTrainer) place(feature uint64, class int32) uint32 {
	if 2*t.features >= len(t.rows) {
		t.grow()
	}
	row := t.rowOf(feature)
	end := row.start + row.count
	for at := row.start; at < end; at++ {
		if t.weights[at].class == class {
			return at
		}
	}
	if row.count == 0 {
		row.feature = feature
		t.features++
	}
	if row.count == 0 || row.count > 1 && row.count&(row.count-1) == 0 {
		start, room := len(t.weights), max(2*row.count, 2)
		t.weights = append(t.weights, make([]liveWeight, room)...)
		t.dated = append(t.dated, make([]int64, room)...)
		copy(t.weights[start:], t.weights[row.start:end])
		copy(t.dated[start:], t.dated[row.start:end])
		row.start = uint32(start)
	}
	at := row.start + row.count
	row.count++
	t.weights[at].class = class
	return at
}

func (t *PerceptronTrainer) grow() {
	old := t.rows
	t.rows = make([]weightRow, 2*len(old))
	for _, row := range old {
		if row.count != 0 {
			*t.rowOf(row.feature) = row
		}
	}
}

func (t *PerceptronTrainer) average(at uint32) float64 {
	return float64(t.weights[at].value) - float64(t.dated[at])/float64(max(t.ticks, 1))
}

// Compile returns the averaged weights, rounded to 16 bits, without those smaller
// than least. One correction is worth at most 1; zero keeps all. Training may go on.
func (t *PerceptronTrainer) Compile(least float64) *Perceptron {
	largest := 1.0
	for at := range t.weights {
		largest = max(largest, math.Abs(t.average(uint32(at))))
	}
	unit := math.MaxInt16 / largest
	var weights []classWeight
	var kept []weightRow
	for _, row := range t.rows {
		start := len(weights)
		for at := row.start; at < row.start+row.count; at++ {
			average := t.average(at)
			if rounded := int32(math.Round(average * unit)); rounded != 0 && math.Abs(average) >= least {
				weights = append(weights, classWeight(rounded<<16|t.weights[at].class))
			}
		}
		if len(weights) > start {
			kept = append(kept, weightRow{row.feature, uint32(start), uint32(len(weights) - start)})
		}
	}
	p := &Perceptron{
		header: perceptronHeader{Classes: uint32(t.classes), Unit: float32(unit)},
		slots:  make([]featureSlot, 2*len(kept)+1), // half empty, since many lookups find nothing
	}
	for _, row := range kept {
		p.insert(row.feature, weights[row.start:row.start+row.count])
	}
	return p
}

func (p *Perceptron) insert(feature uint64, weights []classWeight) {
	at := homeOf(feature, len(p.slots))
	for p.slots[at].check != 0 {
		at = (at + 1) % len(p.slots)
	}
	slot := &p.slots[at]
	slot.check = checkOf(feature)
	if len(weights) <= len(slot.weights) {
		copy(slot.weights[:], weights)
		return
	}
	slot.weights = [...]classWeight{spillMark, classWeight(len(p.spilled)), classWeight(len(p.spilled) + len(weights))}
	p.spilled = append(p.spilled, weights...)
}
