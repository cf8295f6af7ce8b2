package translit

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// widths is one more than the most letters that one letter is written as: シ is shi.
	widths = 4
	// rounds of EM are run, the second half of them with the discount.
	rounds = 12
	// discount is taken off each unit's count, so that a pair cannot explain itself by units that
	// no other has.
	discount = 0.9
	// unlikely is what a unit counts for at the least.
	unlikely = 1e-3
	// leastPosterior leaves out the pairs that only begin alike.
	leastPosterior = 0.9
)

// An alignment is a mined pair, cut into units.
type alignment struct {
	Pair
	units []string
}

// A lattice has all the ways to cut a pair into units.
type lattice struct {
	letters, columns int      // of the source; one more than those of the target
	units            []uint32 // by letter, column and width
	independent      float64  // the probability of the target, if it has nothing to do with the source
}

// arcs visits the units in an order in which all that reach a node come before those that leave
// it, or in the reverse order.
func (l *lattice) arcs(reverse bool, visit func(from, to int, unit uint32)) {
	for n := range l.letters * l.columns {
		from := n
		if reverse {
			from = l.letters*l.columns - 1 - n
		}
		for width := range min(widths, l.columns-from%l.columns) {
			visit(from, from+l.columns+width, l.units[from*widths+width])
		}
	}
}

func (l *lattice) nodes() int { return (l.letters + 1) * l.columns }

// forward returns the probability of reaching each node. The last is that of the target.
func (l *lattice) forward(probabilities []float64) []float64 {
	reached := make([]float64, l.nodes())
	reached[0] = 1
	l.arcs(false, func(from, to int, unit uint32) { reached[to] += float64(reached[from] * probabilities[unit]) })
	return reached
}

// expect adds the pair's share to the counts of its units, and returns the probability that it is
// a transliteration.
func (l *lattice) expect(counts, probabilities []float64, prior float64) float64 {
	before, after := l.forward(probabilities), make([]float64, l.nodes())
	spelled := float64(prior * before[len(before)-1])
	total := spelled + float64((1-prior)*l.independent)
	after[len(after)-1] = prior / total
	l.arcs(true, func(from, to int, unit uint32) {
		onward := float64(probabilities[unit] * after[to])
		after[from] += onward
		counts[unit] += float64(before[from] * onward)
	})
	return spelled / total
}

// best returns the likeliest units.
func (l *lattice) best(probabilities []float64, units *vocab.Vocabulary) (path []string) {
	type step struct {
		probability float64
		from        int
		unit        uint32
	}
	steps := make([]step, l.nodes())
	steps[0].probability = 1
	l.arcs(false, func(from, to int, unit uint32) {
		if p := steps[from].probability * probabilities[unit]; p > steps[to].probability {
			steps[to] = step{p, from, unit}
		}
	})
	for at := len(steps) - 1; at > 0; at = steps[at].from {
		path = append(path, units.Word(steps[at].unit))
	}
	slices.Reverse(path)
	return path
}

// independentModel returns the probability of a word by its letters and their pairs. Letters alone
// would be too weak a rival: any word with a common ending would seem to be spelled.
func independentModel(pairs []Pair) func(word string) float64 {
	const edge = ' '
	singles, doubles, total := map[rune]float64{}, map[[2]rune]float64{}, 0.0
	for _, p := range pairs {
		last := edge
		for _, letter := range p.Target + string(edge) {
			singles[letter]++
			doubles[[2]rune{last, letter}]++
			last, total = letter, total+1
		}
	}
	return func(word string) float64 {
		probability, last := 1.0, edge
		for _, letter := range word + string(edge) {
			probability *= (singles[letter]/total + doubles[[2]rune{last, letter}]/singles[last]) / 2
			last = letter
		}
		return probability
	}
}

func newLattices(pairs []Pair, units *vocab.Vocabulary) []lattice {
	independent := independentModel(pairs)
	lattices := make([]lattice, len(pairs))
	for i, p := range pairs {
		source, target := []rune(p.Source), []rune(p.Target)
		l := lattice{len(source), len(target) + 1, make([]uint32, len(source)*(len(target)+1)*widths), independent(p.Target)}
		for node := range l.letters * l.columns {
			column := node % l.columns
			for width := range min(widths, l.columns-column) {
				l.units[node*widths+width] = units.Add(string(source[node/l.columns]) + string(target[column:column+width]))
			}
		}
		lattices[i] = l
	}
	return lattices
}

// A mixture is the state of EM.
type mixture struct {
	letters       []rune    // by unit
	penalties     []float64 // by unit
	probabilities []float64 // of a unit given its letter, with its penalty
}

func newMixture(units *vocab.Vocabulary) *mixture {
	// A letter is mostly written as one. Without a penalty, wide units would learn whole
	// translations by heart.
	penalties := [widths]float64{0.3, 1, 0.1, 0.003}
	const alphabet = 30 // at first, about so many letters are alike
	m := &mixture{}
	for unit := range uint32(units.Len()) {
		spelled := []rune(units.Word(unit))
		penalty := penalties[len(spelled)-1]
		probability := penalty
		for range spelled[1:] {
			probability /= alphabet
		}
		m.letters, m.penalties, m.probabilities = append(m.letters, spelled[0]), append(m.penalties, penalty), append(m.probabilities, probability)
	}
	return m
}

// fit returns how likely each pair is a transliteration.
func (m *mixture) fit(ctx context.Context, lattices []lattice) []float64 {
	prior, posteriors := 0.5, make([]float64, len(lattices))
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		counts, totals, sum := make([]float64, len(m.letters)), map[rune]float64{}, 0.0
		for i := range lattices {
			posteriors[i] = lattices[i].expect(counts, m.probabilities, prior)
			sum += posteriors[i]
		}
		for unit, count := range counts {
			totals[m.letters[unit]] += count
		}
		for unit, count := range counts {
			if round >= rounds/2 { // earlier, the counts are spread too thinly to bear it
				count -= discount
			}
			m.probabilities[unit] = m.penalties[unit] * max(count, unlikely) / (totals[m.letters[unit]] + 1)
		}
		prior = (sum + 1) / float64(len(lattices)+2)
	}
	return posteriors
}

// mine returns the pairs that are likely transliterations. Names go first by themselves, since
// among all words the transliterations are too few for EM to find its way.
func mine(ctx context.Context, pairs []Pair) (mined []alignment) {
	units := vocab.New()
	lattices := newLattices(pairs, units)
	var names []lattice
	for i := range pairs {
		if pairs[i].Name {
			names = append(names, lattices[i])
		}
	}
	m := newMixture(units)
	if 0 < len(names) && len(names) < len(pairs) {
		start := slices.Clone(m.probabilities)
		m.fit(ctx, names)
		for unit := range start {
			m.probabilities[unit] += start[unit] / 4 // the names do not have every letter
		}
	}
	for i, posterior := range m.fit(ctx, lattices) {
		if posterior > leastPosterior {
			mined = append(mined, alignment{pairs[i], lattices[i].best(m.probabilities, units)})
		}
	}
	return mined
}
