// Package marker learns what the marker-based engine translates with (Morrissey and Way, 2005, after
// Gough and Way, 2004): whole sentences, aligned chunks, templates in which a marker word gives way
// to its class, and a lexicon. All four are templates of one set.
//
// The paper aligns chunks by their tags, their order, cognates and mutual information. Here the word
// alignment stands for all of these, which also lets a side with few marker words, such as the glosses
// of a sign language, take its chunks from the other. The paper leaves open how pieces are ordered; here
// neighbours may change places, as often as chunks do in the examples. Training takes linear time.
package marker

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/marker"
	"github.com/precedent-mt/precedent/internal/template"
)

// The labels of the templates that are not parts of examples.
const (
	Sentence = 1 + iota // a whole example
	Swap                // two pieces in the opposite order
)

// anyPiece is the type of the variables of the Swap template.
const anyPiece = 0

// maxSwapped is the most words in a piece that changes places. Farther moves are beyond what a language
// model can judge.
const maxSwapped = 5

// IsClass reports whether a variable stands for a marker word.
func IsClass(variableType uint32) bool { return variableType != anyPiece }

// A Model is the marker words of two languages, and the templates that they give. It is safe for
// concurrent use.
type Model struct {
	Source, Target *marker.Set
	Templates      *template.Set
}

// Train learns the templates of aligned pairs. It lets weigh add to their scores.
func Train(ctx context.Context, pairs []bitext.Pair, source, target *marker.Set, weigh func([]template.Template)) (*Model, error) {
	l := learner{Model: &Model{Source: source, Target: target}}
	for i := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.learn(&pairs[i])
	}
	templates := append(l.found.Templates(), l.swap())
	weigh(templates)
	l.Templates = template.NewSet(templates)
	return l.Model, nil
}

// A tag is the type of a variable: the class of a marker word, and that of its translation.
func tag(source, target marker.Class) uint32 { return uint32(source)<<8 | uint32(target) }

// unexpressed stands for the class of a translation that has no words.
const unexpressed = marker.Open

// Admits reports whether some words of the input may stand for a variable: one marker of its class,
// or for Swap a few words with no punctuation.
func (m *Model) Admits(variableType uint32, words []uint32) bool {
	if variableType == anyPiece {
		return len(words) <= maxSwapped && !slices.ContainsFunc(words, func(word uint32) bool { return m.Source.Class(word) == marker.Punctuation })
	}
	return len(words) == 1 && m.Source.Class(words[0]) == marker.Class(variableType>>8)
}

// Fits reports whether some words of the output may stand for a variable: one marker of the class
// that it has in the target, or none if it is unexpressed there, or for Swap any words.
func (m *Model) Fits(variableType uint32, words []uint32) bool {
	if variableType == anyPiece {
		return len(words) > 0
	}
	if marker.Class(variableType) == unexpressed {
		return len(words) == 0
	}
	return len(words) == 1 && m.Target.Class(words[0]) == marker.Class(variableType)
}

// Knows reports whether the lexicon has a word.
func (m *Model) Knows(word uint32) bool {
	first, end := m.Templates.Find([]uint32{word})
	return first < end
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	m.Source.Encode(w)
	m.Target.Encode(w)
	m.Templates.Encode(w)
}

// Decode reads what Encode wrote, without copying it. The caller checks r.Err.
func Decode(r *flat.Reader) *Model {
	return &Model{Source: marker.Decode(r), Target: marker.Decode(r), Templates: template.Decode(r)}
}
