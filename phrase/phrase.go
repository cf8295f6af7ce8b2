// Package phrase translates with fragments of examples: the phrase-based model of
// Koehn, Och and Marcu (2003), with no phrase table. When a sentence arrives, each
// of its runs of words is looked up in the suffix index, a sample of the
// occurrences is projected through the word alignment, and the translations found
// are scored on the spot. So a new example counts at once, and every phrase can
// name the examples it came from.
//
// On top of that come the context bonuses of Brown (2005), for occurrences in
// examples that resemble the sentence or lie near those that resembled the last.
//
// The cost of a sentence grows with its length, and only with the logarithm of the
// corpus. Beyond the papers, counts also enter as measures of rarity, which smooths
// the relative frequencies, and a word that is often left untranslated may be dropped.
//
// A Model is made from the project's internal types, so programs reach this package
// through package precedent.
package phrase

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A Model is a corpus with the models that score its fragments. It is safe for
// concurrent use.
type Model struct {
	corpus     *bitext.Corpus
	streams    decoder.Model
	tendencies *bitext.Tendencies
	listing    *bitext.Listing // nil if phrase pairs are read off the word links
	frequent   frequent
	cache      cache
}

// NewModel returns a model. A search uses the first one or more of the streams.
func NewModel(corpus *bitext.Corpus, tendencies *bitext.Tendencies, streams []decoder.Stream) *Model {
	return &Model{corpus: corpus, tendencies: tendencies, streams: decoder.Model{Streams: streams}}
}

// A Decoder translates one sentence at a time. It serves one goroutine, and what it
// returns is valid until the next sentence is loaded or translated.
type Decoder struct {
	model     *Model
	sentence  *Sentence
	before    []*Sentence
	settings  *phrasal.Settings
	streams   decoder.Model
	mayDrop   bool
	extractor extractor
	booster   booster
	span      phrasal.Span
	fragments []fragment  // by span
	arena     []candidate // for those that are not cached
	// Two, so that filling a frame leaves the translations of the whole valid.
	whole, frame search
}

type search struct {
	problem decoder.Problem
	decoder decoder.Decoder
}

func (d *Decoder) run(s *search, n int) []decoder.Derivation {
	return s.decoder.Decode(&d.streams, &d.settings.Weights, d.settings.Limits, &s.problem, n)
}

// NewDecoder returns a decoder for the model.
func (m *Model) NewDecoder() *Decoder {
	return &Decoder{model: m, extractor: extractor{model: m}}
}

// Load gathers the translation options of a sentence, for Translate and Fill. The
// sentences before it in its document are given nearest first.
func (d *Decoder) Load(s *Sentence, before []*Sentence, settings *phrasal.Settings) {
	d.sentence, d.before, d.settings = s, before, settings
	d.streams.Streams = d.model.streams.Streams[:settings.Streams]
	d.arena, d.fragments = d.arena[:0], d.fragments[:0]
	s.find(d.model.corpus)
	for start := range s.Words {
		for end := start + 1; end <= start+decoder.MaxPhrase; end++ {
			d.fragments = append(d.fragments, d.fragment(start, end))
		}
	}
	d.mayDrop = d.allowsDropping()
	d.booster.gather(d)
}

// Translate returns the n best distinct translations of the sentence.
func (d *Decoder) Translate(n int) []decoder.Derivation {
	d.whole.problem.Reset(len(d.sentence.Words))
	d.offer(&d.whole.problem, 0, len(d.sentence.Words), 0)
	return d.run(&d.whole, n)
}

// fragment returns the translations of a span, which may be none.
func (d *Decoder) fragment(start, end int) fragment {
	s := d.sentence
	found := s.occurrences(start, end)
	if found.total == 0 {
		return fragment{}
	}
	words := s.ids[start:end]
	if found.total < cacheFrom {
		return d.extractor.fragment(words, found, &d.arena)
	}
	if found.total >= sampleSize/2 {
		if f, ok := d.model.precomputed(words); ok {
			return f
		}
	}
	return d.model.cache.get(words, func() fragment {
		return d.extractor.fragment(words, found, new([]candidate))
	})
}

func spanIndex(start, end int) int { return start*decoder.MaxPhrase + end - start - 1 }
