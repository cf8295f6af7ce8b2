package bitext

import "github.com/precedent-mt/precedent/internal/flat"

// A Monolingual is a text with no translation, indexed for counting runs of words.
type Monolingual struct{ side Side }

// IndexMonolingual indexes sentences, of which there may be none.
func IndexMonolingual(sentences [][]uint32) *Monolingual {
	return &Monolingual{buildSide(len(sentences), func(i int) *Sentence { return &Sentence{Words: sentences[i]} })}
}

// Count returns how often a run of one or more words occurs.
func (m *Monolingual) Count(words ...uint32) int { return m.side.Find(words).Len() }

// Encode writes the index.
func (m *Monolingual) Encode(w *flat.Writer) {
	flat.Put(w, m.side.text.Words)
	flat.Put(w, m.side.suffixes)
	flat.Put(w, m.side.firsts)
}

// DecodeMonolingual reads what Encode wrote, without copying it.
func DecodeMonolingual(r *flat.Reader) *Monolingual {
	s := Side{text: Sentence{Words: flat.Get[uint32](r)}, suffixes: flat.Get[int32](r), firsts: flat.Get[int32](r)}
	r.Require(len(s.suffixes) == len(s.text.Words))
	return &Monolingual{s}
}
