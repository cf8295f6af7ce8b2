package stem

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// The sources of a translation.
const (
	fromWords = iota
	fromStems
	fromMorphemes
	sources
)

// The features that a Search has in place of the context bonuses.
const (
	givenByWords      = iota // 1 if that source has the translation
	givenByStems             //
	givenByMorphemes         //
	lackedByWords            // 1 if it has others only
	lackedByMorphemes        //
	borrowed                 // unknown words that are translated as a known one is
	ignored                  // suffixes passed over, where only the stems give the translation
	supported                // how well the morphemes of the whole sentence account for its words
)

// Features returns the names of a Search's features, and untuned weights that go with those
// of the word system.
func Features(words decoder.Vector) (names [decoder.Features]string, weights decoder.Vector) {
	names, _ = phrasal.Features()
	weights = words
	set := func(bonus int, name string, weight float32) {
		names[decoder.FirstBonus+bonus], weights[decoder.FirstBonus+bonus] = name, weight
	}
	// Tuning ends near these in both Greek and Turkish.
	set(givenByWords, "GivenByWords", 0.7)
	set(givenByStems, "GivenByStems", -0.4)
	set(givenByMorphemes, "GivenByMorphemes", 0.9)
	set(lackedByWords, "LackedByWords", -0.8)
	set(lackedByMorphemes, "LackedByMorphemes", -0.7)
	set(borrowed, "Borrowed", -1)
	set(ignored, "Ignored", -1.7)
	set(supported, "Supported", 0.2)
	weights[decoder.Words] -= 0.3 // more options, with more words in them, would lengthen the output
	return names, weights
}

// A pool merges the translations that the sources have for one span.
type pool struct {
	span    []phrasal.Word
	entries []entry
	active  [sources]bool
	phrases []decoder.Phrase // of the whole sentence
}

// An entry has the sum of each score over the sources that give it.
type entry struct {
	decoder.Phrase
	given   [sources]bool
	forward float64 // as a probability
}

func (p *pool) reset(span []phrasal.Word) {
	p.span, p.entries, p.active = span, p.entries[:0], [sources]bool{}
}

func (p *pool) add(source int, translation *decoder.Phrase) {
	p.active[source] = true
	forward := numeric.Exp(float64(translation.Scores[phrasal.Forward]))
	for i := range p.entries {
		if e := &p.entries[i]; !e.given[source] && p.same(&e.Phrase, translation) {
			e.given[source], e.forward = true, e.forward+forward
			addTo(e.Scores[:], translation.Scores[:])
			addTo(e.Entering[:], translation.Entering[:])
			addTo(e.Leaving[:], translation.Leaving[:])
			return
		}
	}
	e := entry{Phrase: *translation, forward: forward}
	e.given[source] = true
	p.entries = append(p.entries, e)
}

// same reports whether two translations have the same words, and the same literals as those.
func (p *pool) same(a, b *decoder.Phrase) bool {
	if !slices.Equal(a.Words(), b.Words()) {
		return false
	}
	for j, from := range a.From[:a.Length] {
		if from >= 0 && p.span[from].Literal && from != b.From[j] {
			return false
		}
	}
	return true
}

// appendOptions appends the merged translations of a span that has so many unknown words,
// and so many with a suffix. The probability of each is the mean over the sources that know
// the span, and any other score the mean over those that give it.
func (p *pool) appendOptions(options []decoder.Option, unknown, stemmed float32) []decoder.Option {
	for i := range p.entries {
		e := &p.entries[i]
		var option decoder.Option
		var givers, knowers float32
		for source, given := range e.given {
			givers, knowers = givers+float32(numeric.OneIf(given)), knowers+float32(numeric.OneIf(p.active[source]))
			option.Bonuses[givenByWords+source] = float32(numeric.OneIf(given))
		}
		option.Bonuses[lackedByWords] = float32(numeric.OneIf(p.active[fromWords] && !e.given[fromWords]))
		option.Bonuses[lackedByMorphemes] = float32(numeric.OneIf(p.active[fromMorphemes] && !e.given[fromMorphemes]))
		switch {
		case e.given[fromMorphemes]:
		case e.given[fromWords]:
			option.Bonuses[borrowed] = unknown
		default:
			option.Bonuses[ignored] = stemmed
		}
		for _, sums := range [...][]float32{e.Scores[:], e.Entering[:], e.Leaving[:]} {
			for j := range sums {
				sums[j] /= givers
			}
		}
		e.Scores[phrasal.Forward] = numeric.Log32(float32(e.forward) / knowers)
		p.phrases = append(p.phrases, e.Phrase)
		option.Phrase = &p.phrases[len(p.phrases)-1]
		options = append(options, option)
	}
	return options
}

func addTo(sums, values []float32) {
	for i, value := range values {
		sums[i] += value
	}
}
