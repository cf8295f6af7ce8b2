// Package nounphrase translates the noun and prepositional phrases of a sentence with a
// subsystem of their own, and hands the results to the phrase decoder (Koehn 2003).
//
// A noun phrase is a largest stretch of the tree that has a noun and no verb. [Train] pairs
// those of the examples through the word links, and builds a second phrase system from them.
// That lists 100 translations of a noun phrase, and a maximum-entropy model reranks them with
// n-gram counts and three syntactic features. A [Search] gives the decoder the best one, or
// many, or lets them compete with its own phrases. [ListConstituents] serves the thesis's other
// use of trees: phrase pairs limited to constituents, or weighted by them.
//
// Training parses both sides of every example. A sentence costs a parse and a few times what
// the decoder alone takes. An example added later reaches the subsystem at the next training,
// except for its new words.
//
// The departures from the thesis: its rules are restated on dependency trees; counts come from
// the memory and any further text, not from the web; a translation is acceptable if it is the
// reference's, where the thesis asked a judge; candidates are tagged word by word, and not
// parsed; and the decoder weighs the reranker's probability beside the phrase scores, not in
// their place.
package nounphrase

import (
	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/phrase"
)

// A Model is the subsystem. Once opened, it is safe for concurrent use.
type Model struct {
	Yield Yield

	segment     *bitext.Segment // the pairs of noun phrases
	tendencies  *bitext.Tendencies
	language    *lm.Model // of their target side
	tags        []tag     // by target word
	monolingual *bitext.Monolingual

	sentences *model.Model
	streams   decoder.Model
	phrases   *phrase.Model
}

// A Yield counts the noun phrases on the source side of the examples, and those that had a
// counterpart.
type Yield struct{ Found, Paired int64 }

// Open joins the model to the one that it was trained from, less the examples removed since,
// and with the penalties of their origins.
func (m *Model) Open(sentences *model.Model, removed *roaring.Bitmap, penalties map[string]int) error {
	corpus, err := bitext.NewCorpus([]*bitext.Segment{m.segment}, removed)
	if err != nil {
		return err
	}
	corpus.Penalise(penalties)
	m.sentences, m.streams.Streams = sentences, []decoder.Stream{{Model: m.language}}
	m.phrases = phrase.NewModel(corpus, m.tendencies, m.streams.Streams)
	return nil
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.Yield)
	m.segment.Encode(w)
	m.tendencies.Encode(w)
	m.language.Encode(w)
	flat.Put(w, m.tags)
	m.monolingual.Encode(w)
}

// Decode reads what Encode wrote, without copying it. The model has yet to be opened.
func Decode(r *flat.Reader) *Model {
	return &Model{
		Yield: flat.GetValue[Yield](r), segment: bitext.Decode(r), tendencies: bitext.DecodeTendencies(r),
		language: lm.Decode(r), tags: flat.Get[tag](r), monolingual: bitext.DecodeMonolingual(r),
	}
}
