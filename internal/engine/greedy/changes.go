package greedy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
)

// changesAt tries all changes that begin at the i-th cept.
func (d *Decoder) changesAt(i int) {
	c := d.cepts[i]
	d.swap(i)
	for _, inserted := range d.insertions {
		d.replace(i, i, inserted)
		if i+1 == len(d.cepts) {
			d.replace(i+1, i+1, inserted)
		}
	}
	switch {
	case c.fixed:
	case c.fertility == 0:
		d.replace(i, i+1)
		for _, inserted := range d.insertions {
			d.replace(i, i+1, inserted)
		}
	default:
		d.translate(i)
		d.escort(i)
		d.join(i)
		for _, position := range c.sources() {
			d.relocate(i, position)
		}
	}
}

// rewordings returns a cept with other words, from the first n translations of each source word.
func (d *Decoder) rewordings(c *cept, n int) (others []cept) {
	switch {
	case c.fixed || c.fertility == 0:
		return nil
	case c.fertility == 1:
		options := d.options[c.positions[0]]
		return options[:min(n, len(options))]
	}
	for _, position := range c.sources() {
		for _, option := range d.options[position][:min(n, len(d.options[position]))] {
			if option.given == nil && d.explains(option.word, c.sources()) {
				others = append(others, d.newCept(option.word, c.sources()...))
			}
		}
	}
	return others
}

func (d *Decoder) explains(word uint32, positions []int16) bool {
	return !slices.ContainsFunc(positions, func(position int16) bool { return !d.lexical(position, word).seen })
}

// translate changes a word: alone, with the next one, or while an infertile word comes or goes beside it.
func (d *Decoder) translate(i int) {
	for _, other := range d.rewordings(&d.cepts[i], d.limits.Translations) {
		d.replace(i, i+1, other)
		if i > 0 && d.cepts[i-1].fertility == 0 {
			d.replace(i-1, i+1, other)
		}
		if i+1 < len(d.cepts) && d.cepts[i+1].fertility == 0 {
			d.replace(i, i+2, other)
		}
	}
	var following []cept
	if i+1 < len(d.cepts) {
		following = d.rewordings(&d.cepts[i+1], d.limits.Paired)
	}
	for _, other := range d.rewordings(&d.cepts[i], d.limits.Paired) {
		if other.word == d.cepts[i].word {
			continue
		}
		for _, next := range following {
			d.replace(i, i+2, other, next)
		}
		for _, inserted := range d.insertions {
			d.replace(i, i+1, inserted, other)
			d.replace(i, i+1, other, inserted)
		}
	}
}

// escort changes a word together with the infertile words around it. A word such as "not" may
// need two of them at once, and neither gains alone.
func (d *Decoder) escort(i int) {
	c := d.cepts[i]
	start, end := i, i+1
	for start > 0 && d.cepts[start-1].fertility == 0 {
		start--
	}
	for end < len(d.cepts) && d.cepts[end].fertility == 0 {
		end++
	}
	for _, position := range c.sources() {
		var left []cept
		if c.fertility > 1 {
			left = []cept{d.without(c, position)}
		}
		for _, run := range d.escorts[position] {
			d.window = append(append(d.window[:0], run...), left...)
			d.replace(i, i+1, d.window...)
			if end-start > 1 {
				d.replace(start, end, d.window...)
			}
		}
	}
}

// around returns the cepts within reach of the i-th.
func (d *Decoder) around(i int) (start, end int) {
	return max(0, i-d.limits.Reach), min(len(d.cepts), i+d.limits.Reach+1)
}

// edit tries putting left in the place of the i-th cept, where -1 is none, and c in the place of
// those from start up to end. The source words in taken were spurious.
func (d *Decoder) edit(i int, left []cept, start, end int, c cept, taken []int16) {
	w := d.window[:0]
	switch {
	case i < 0:
		w = append(w, c)
	case i < start:
		w, start = append(append(append(w, left...), d.cepts[i+1:start]...), c), i
	default:
		w, end = append(append(append(w, c), d.cepts[end:i]...), left...), i+1
	}
	d.window = w
	d.try(change{start: start, end: end, cepts: w, taken: taken})
}

// join removes a word, and gives its source words to another.
func (d *Decoder) join(i int) {
	sources := d.cepts[i].sources()
	for k, end := d.around(i); k < end; k++ {
		host := d.cepts[k]
		if k == i || !host.open() || int(host.fertility)+len(sources) > mostFertility || !d.explains(host.word, sources) {
			continue
		}
		for _, position := range sources {
			host = d.with(host, position)
		}
		d.edit(i, nil, k, k+1, host, nil)
	}
}

// relocate takes a source word from the i-th cept, or at -1 from the spurious words. It becomes
// spurious, joins another word, or gets a word of its own. A word left with no source goes.
func (d *Decoder) relocate(i int, position int16) {
	var left []cept
	var taken []int16
	near := i
	if i < 0 {
		near, taken = d.nearest(position), []int16{position}
	} else if d.cepts[i].fertility > 1 {
		left = []cept{d.without(d.cepts[i], position)}
	}
	if i >= 0 {
		d.drop(i, left, position)
	}
	start, end := d.around(near)
	options := d.options[position]
	for k := start; k <= end; k++ {
		if k < end && k != i && d.cepts[k].open() && d.lexical(position, d.cepts[k].word).seen {
			d.edit(i, left, k, k+1, d.with(d.cepts[k], position), taken)
		}
		if (i < 0 || left != nil) && d.oneSentence(min(k, near), max(k, near+1)) {
			for _, option := range options[:min(len(options), d.limits.Paired)] {
				d.edit(i, left, k, k, option, taken)
			}
		}
	}
	if left != nil {
		// The word that stays may suit the rest of its source words less well than another.
		for _, option := range options[:min(len(options), d.limits.Paired)] {
			for _, rest := range d.rewordings(&left[0], d.limits.Paired) {
				d.replace(i, i+1, option, rest)
				d.replace(i, i+1, rest, option)
			}
		}
	}
}

// drop tries making a source word of the i-th cept spurious.
func (d *Decoder) drop(i int, left []cept, position int16) {
	if len(d.spurious)+1 < len(d.generated) && d.lexical(position, bitext.NoWord).seen {
		d.try(change{start: i, end: i + 1, cepts: left, dropped: []int16{position}})
	}
}

// nearest returns the cept with the source word that is closest to a position.
func (d *Decoder) nearest(position int16) (found int) {
	least := int16(len(d.words))
	for i := range d.cepts {
		for _, other := range d.cepts[i].sources() {
			if distance := max(other-position, position-other); distance < least {
				found, least = i, distance
			}
		}
	}
	return found
}

// swap exchanges a segment that begins at the i-th cept with a later one. Either may be empty,
// which moves the other.
func (d *Decoder) swap(i int) {
	most := d.limits.Segment
	for end := i + 2; end <= min(len(d.cepts), i+d.limits.Reach+2*most) && d.oneSentence(i, end); end++ {
		for first := i + 1; first < end; first++ {
			for second := first; second < end; second++ {
				a, between, b := d.cepts[i:first], d.cepts[first:second], d.cepts[second:end]
				longer := most
				if len(between) == 0 {
					longer += d.limits.Reach
				}
				if min(len(a), len(b)) > most || max(len(a), len(b)) > longer || len(between) > d.limits.Reach || d.ordered(a)+d.ordered(between)+d.ordered(b) > 1 {
					continue
				}
				d.window = append(append(append(d.window[:0], b...), between...), a...)
				d.replace(i, end, d.window...)
			}
		}
	}
}

// oneSentence reports whether the cepts from start up to end translate only one sentence of the text.
func (d *Decoder) oneSentence(start, end int) bool {
	sentence := -1
	for i := start; i < end; i++ {
		if c := &d.cepts[i]; c.fertility > 0 {
			if sentence >= 0 && sentence != d.sentences[c.positions[0]] {
				return false
			}
			sentence = d.sentences[c.positions[0]]
		}
	}
	return true
}

// ordered returns 1 if some cepts hold a placeholder that must keep its order, and otherwise 0.
func (d *Decoder) ordered(cepts []cept) int {
	for i := range cepts {
		if cepts[i].fixed && slices.ContainsFunc(cepts[i].sources(), func(position int16) bool { return d.words[position].Ordered }) {
			return 1
		}
	}
	return 0
}

// keepsOrder reports whether the ordered placeholders come as they do in the source.
func (d *Decoder) keepsOrder(cepts []cept) bool {
	last := int16(-1)
	for i := range cepts {
		if d.ordered(cepts[i:i+1]) == 1 {
			if cepts[i].positions[0] < last {
				return false
			}
			last = cepts[i].positions[0]
		}
	}
	return true
}

// offerSupplies tries each supplied translation in the place of whatever translates its words.
func (d *Decoder) offerSupplies() {
	for _, s := range d.supplies {
		outside := func(position int16) bool { return int(position) < s.Start || int(position) >= s.End }
		var rest []cept
		at := -1
		for _, c := range d.cepts {
			kept := slices.DeleteFunc(slices.Clone(c.sources()), func(position int16) bool { return !outside(position) })
			if len(kept) == int(c.fertility) {
				rest = append(rest, c)
				continue
			}
			if at < 0 {
				at = len(rest)
			}
			if len(kept) > 0 {
				rest = append(rest, d.newCept(c.word, kept...))
			}
		}
		if at < 0 {
			at = d.nearest(int16(s.Start))
		}
		for _, c := range s.cepts {
			if cepts := slices.Insert(slices.Clone(rest), at, c); d.keepsOrder(cepts) {
				d.try(change{end: len(d.cepts), cepts: cepts, taken: slices.DeleteFunc(slices.Clone(d.spurious), outside)})
			}
		}
	}
}
