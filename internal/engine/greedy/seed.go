package greedy

import (
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
)

// diagonalPull is what a first link loses, in nats, by spanning the whole sentence.
const diagonalPull = 4

// A Seed is a translation to start from.
type Seed struct {
	Words []uint32
	// Twins has, for each word, the position of the number or placeholder in the source that
	// it repeats. It is NoTwin for one that the source lacks, and NoLiteral for other words.
	Twins []int
}

// Values in Seed.Twins that are not positions.
const (
	NoLiteral = -1 - iota
	NoTwin
)

// Align finds likely links between the sentence and a seed. It reports false for a seed that
// loses or invents a number or placeholder, has placeholders out of order, lacks a forced
// translation, or is too short to account for the sentence.
func (d *Decoder) Align(seed Seed) (Hypothesis, bool) {
	cepts, covered, ok := d.pin(seed)
	if !ok || !d.keepsOrder(cepts) {
		return Hypothesis{}, false
	}
	var spurious []int16
	for position, word := range d.words {
		if covered[position] {
			continue
		}
		host := d.likeliest(cepts, int16(position), len(spurious)+1 < len(d.generated))
		switch {
		case word.Literal || host < 0 && len(spurious)+1 == len(d.generated):
			return Hypothesis{}, false
		case host < 0:
			spurious = append(spurious, int16(position))
		default:
			cepts[host] = d.with(cepts[host], int16(position))
		}
	}
	d.begin(cepts, spurious)
	for range stepsPerWord * len(d.words) {
		if !d.findLink() {
			break
		}
		d.apply()
	}
	return d.hypothesis(d.cepts, d.spurious, 0), true
}

// pin returns a seed's cepts, where only supplied phrases and copies have their source words yet.
func (d *Decoder) pin(seed Seed) (cepts []cept, covered []bool, ok bool) {
	covered = make([]bool, len(d.words))
	for i := 0; i < len(seed.Words); {
		c, size := d.suppliedAt(seed.Words[i:], covered)
		switch twin := seed.Twins[i]; {
		case size > 0:
		case twin == NoLiteral:
			c = d.copyOrWord(seed.Words[i], covered)
		case twin == NoTwin || covered[twin]:
			return nil, nil, false
		default:
			c = d.options[twin][0]
		}
		for _, position := range c.sources() {
			covered[position] = true
		}
		cepts, i = append(cepts, c), i+max(1, size)
	}
	lacking := func(s supply) bool {
		return s.Forced && !slices.ContainsFunc(cepts, func(c cept) bool {
			return slices.ContainsFunc(s.cepts, func(alternative cept) bool { return alternative.given == c.given })
		})
	}
	return cepts, covered, len(cepts) > 0 && !slices.ContainsFunc(d.supplies, lacking)
}

// suppliedAt returns the longest supplied translation that some words begin with, and its length.
func (d *Decoder) suppliedAt(words []uint32, covered []bool) (found cept, size int) {
	for _, s := range d.supplies {
		for choice, a := range s.Alternatives {
			if n := len(a.Words); n > size && n <= len(words) && slices.Equal(words[:n], a.Words) && !slices.Contains(covered[s.Start:s.End], true) {
				found, size = s.cepts[choice], n
			}
		}
	}
	return found, size
}

func (d *Decoder) copyOrWord(word uint32, covered []bool) cept {
	for position, options := range d.options {
		if c := options[len(options)-1]; c.given != nil && !c.fixed && c.word == word && !covered[position] && !d.words[position].Supplied {
			return c
		}
	}
	return d.newCept(word)
}

// likeliest returns the cept that best explains a source word under Model 1 with a liking for
// the diagonal, or -1 for none.
func (d *Decoder) likeliest(cepts []cept, position int16, mayDrop bool) int {
	host, best := -1, math.Inf(-1)
	if mayDrop {
		best = float64(d.lexical(position, bitext.NoWord).log) - diagonalPull/2
	}
	for i := range cepts {
		if cepts[i].open() {
			apart := math.Abs((float64(i)+0.5)/float64(len(cepts)) - (float64(position)+0.5)/float64(len(d.words)))
			if score := float64(d.lexical(position, cepts[i].word).log) - float64(diagonalPull*apart); score > best {
				host, best = i, score
			}
		}
	}
	return host
}

// findLink is findChange for the changes that move one link and leave the words alone.
func (d *Decoder) findLink() bool {
	d.best.gain = leastGain
	move := func(i, near int, left []cept, position int16, taken []int16) {
		for k, end := d.around(near); k < end; k++ {
			if c := &d.cepts[k]; k != i && c.open() && d.lexical(position, c.word).seen {
				d.edit(i, left, k, k+1, d.with(*c, position), taken)
			}
		}
	}
	for _, position := range d.spurious {
		move(-1, d.nearest(position), nil, position, []int16{position})
	}
	for i, c := range d.cepts {
		if c.given != nil {
			continue
		}
		for _, position := range c.sources() {
			left := []cept{d.without(c, position)}
			d.drop(i, left, position)
			move(i, i, left, position, nil)
		}
	}
	return d.best.gain > leastGain
}
