package greedy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// mostFertility lets one cept hold any supplied phrase.
const mostFertility = decoder.MaxPhrase

// A cept is a target word with the source words that it gives rise to.
type cept struct {
	// given is set for what does not come from the channel: a copy, or a supplied phrase.
	given     *decoder.Option
	word      uint32
	inner     float32 // the weighted features that do not depend on its place
	positions [mostFertility]int16
	fertility uint8
	fixed     bool // it may only be moved
	settled   bool // no change at it gained, and nothing near it has changed since
}

func (c *cept) sources() []int16 { return c.positions[:c.fertility] }

// open reports whether a further source word may join.
func (c *cept) open() bool { return c.given == nil && c.fertility < mostFertility }

func (c *cept) appendWords(words []uint32) []uint32 {
	if c.given != nil {
		return append(words, c.given.Words()...)
	}
	return append(words, c.word)
}

// newCept returns the cept of a word. The positions must ascend.
func (d *Decoder) newCept(word uint32, positions ...int16) cept {
	c := cept{word: word}
	c.fertility = uint8(copy(c.positions[:], positions))
	return d.weighed(c)
}

func (d *Decoder) weighed(c cept) cept {
	var values Vector
	d.addInner(&values, &c)
	c.inner = numeric.Dot(values[:], d.weights[:])
	return c
}

// with returns a cept with one more source word.
func (d *Decoder) with(c cept, position int16) cept {
	at, _ := slices.BinarySearch(c.sources(), position)
	return d.newCept(c.word, slices.Insert(c.sources(), at, position)...)
}

// without returns a cept with one source word fewer.
func (d *Decoder) without(c cept, position int16) cept {
	at := slices.Index(c.sources(), position)
	return d.newCept(c.word, slices.Delete(c.sources(), at, at+1)...)
}

func (d *Decoder) addInner(values *Vector, c *cept) {
	if c.given != nil {
		values[length] += float32(c.given.Length)
		values[lexicon] += c.given.Scores[0]
		if !c.fixed {
			values[copies]++
		}
		return
	}
	if values[length]++; c.fertility == 0 {
		values[inserted]++
	}
	values[fertility] += d.Channel.Fertility(c.word, int(c.fertility))
	for k, position := range c.sources() {
		l := d.lexical(position, c.word)
		values[lexicon] += l.log
		values[inverse] += l.inverse
		if k > 0 {
			values[distortion] += d.Channel.TailDistortion(int(position-c.positions[k-1]), d.classes[position])
		}
	}
}

func (d *Decoder) addSpurious(values *Vector, position int16) {
	l := d.lexical(position, bitext.NoWord)
	values[generation] += l.log
	values[inverse] += l.inverse
	values[dropped]++
}

// A state is all that the words so far mean to the score of those that follow.
type state struct {
	language lm.State
	centre   int32     // of the source words of the last fertile word
	class    ibm.Class // of that word
}

func (d *Decoder) start() state { return state{d.Language.Model.Start(), -1, ibm.StartClass} }

// step moves a state past a cept, and returns the features that depend on its place.
func (d *Decoder) step(s *state, c *cept) (fluency, placing float32) {
	words := []uint32{c.word}
	if c.given != nil {
		words = c.given.Words()
	}
	for _, word := range words {
		before := s.language
		fluency += d.Language.Step(&before, word, &s.language)
	}
	if c.fertility == 0 {
		return fluency, 0
	}
	head, sum := c.positions[0], 0
	placing = d.Channel.HeadDistortion(int(head)-int(s.centre), s.class, d.classes[head])
	for _, position := range c.sources() {
		sum += int(position)
	}
	s.centre, s.class = int32(ibm.Centre(sum, int(c.fertility))), d.Channel.EnglishClass(c.word)
	return fluency, placing
}

// advance is step, with all of the cept's score.
func (d *Decoder) advance(s *state, c *cept) float64 {
	fluency, placing := d.step(s, c)
	return float64(c.inner + float32(d.weights[languageModel]*fluency) + float32(d.weights[distortion]*placing))
}

func (d *Decoder) ending(s *state) float32 {
	var after lm.State
	return d.Language.Step(&s.language, lm.End, &after)
}

// A Hypothesis is a translation with its alignment. It never changes.
type Hypothesis struct {
	Words    []uint32
	Features Vector
	Score    float32

	cepts    []cept
	spurious []int16 // the source words that translate nothing
}

// hypothesis scores a translation from scratch.
func (d *Decoder) hypothesis(cepts []cept, spurious []int16, operations float32) Hypothesis {
	h := Hypothesis{cepts: cepts, spurious: spurious}
	s := d.start()
	for i := range cepts {
		fluency, placing := d.step(&s, &cepts[i])
		h.Features[languageModel] += fluency
		h.Features[distortion] += placing
		d.addInner(&h.Features, &cepts[i])
		h.Words = cepts[i].appendWords(h.Words)
	}
	h.Features[languageModel] += d.ending(&s)
	h.Features[generation], h.Features[changes] = d.generated[len(spurious)], operations
	for _, position := range spurious {
		d.addSpurious(&h.Features, position)
	}
	h.Score = numeric.Dot(h.Features[:], d.weights[:])
	return h
}
