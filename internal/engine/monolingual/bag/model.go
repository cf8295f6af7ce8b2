// Package bag translates noun phrases by finding them in the target text (Vandeghinste, Dirix and
// Schuurman 2005).
//
// The dictionary turns a noun phrase into bags of lemmas. A bag takes its order from a phrase of
// the corpus with the same head and lemmas; failing that, from the one with the same head and
// parts of speech in which the fewest words must be replaced; and failing that, from the commonest
// pattern of those parts of speech. Each is weighed by its share of what was found. A noun phrase
// costs three look-ups for each of a fixed number of bags.
//
// The paper translates noun phrases alone, and leaves the third step to future work. Here the rest
// of the sentence goes word by word, and a later step competes with an earlier one at a
// disadvantage, since in a small corpus the only exact match may be of an unlikely sense.
package bag

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// The steps of retrieval.
const (
	byLemmas = iota
	byHead
	byPattern
	steps
)

const (
	longestPhrase = 7  // in words; longer ones seldom recur
	mostEntries   = 64 // for one key, which bounds the cost of a look-up
)

// A Model is the noun phrases of a corpus. It is safe for concurrent use.
type Model struct {
	shared  *monolingual.Model
	classes []uint32
	phrases lattice.Index[lattice.Span]
}

// Train indexes the noun phrases of a corpus.
func Train(ctx context.Context, shared *monolingual.Model) (*Model, error) {
	m := &Model{shared: shared, classes: lattice.Classes(shared)}
	var phrases lattice.Collector[lattice.Span]
	err := lattice.EachSentence(ctx, shared, func(sentence int, tokens []monolingual.Token, tree syntax.Tree) {
		for _, c := range nounPhrases(tree, tree.Chunks()) {
			var words []monolingual.Word
			var lemmas, pattern lattice.Key
			for _, t := range tokens[c.Start:c.End] {
				words, lemmas, pattern = append(words, t.Word()), lemmas.With(t.Lemma), pattern.With(m.classes[t.Tag])
			}
			identities := [steps]lattice.Key{lemmas, lemmas, pattern}
			for step, key := range m.keys(tokens[c.Head].Word(), words) {
				phrases.Add(key, identities[step], sentence, lattice.Span{Start: uint8(c.Start), End: uint8(c.End), Head: uint8(c.Head)})
			}
		}
	})
	if err != nil {
		return nil, err
	}
	m.phrases = phrases.Index(mostEntries)
	return m, nil
}

// nounPhrases returns the lowest phrases that have a noun for a head, without their prepositions.
func nounPhrases(tree syntax.Tree, chunks []syntax.Chunk) (phrases []syntax.Chunk) {
	for _, c := range chunks {
		for c.Start < c.Head && tree[c.Start].UPOS == "ADP" {
			c.Start++
		}
		if upos := tree[c.Head].UPOS; (upos == "NOUN" || upos == "PROPN") && c.End-c.Start <= longestPhrase {
			phrases = append(phrases, c)
		}
	}
	return phrases
}

// keys returns those of a bag, by step.
func (m *Model) keys(head monolingual.Word, words []monolingual.Word) [steps]lattice.Key {
	var lemmas, classes lattice.Key
	for _, w := range words {
		lemmas += lattice.Key(0).With(w.Lemma)
		classes += lattice.Key(0).With(m.classes[w.Tag])
	}
	return [steps]lattice.Key{
		lemmas.With(head.Lemma).With(byLemmas),
		classes.With(head.Lemma).With(byHead),
		classes.With(m.classes[head.Tag]).With(byPattern),
	}
}

// Encode appends the model to w.
func (m *Model) Encode(w *flat.Writer) { m.phrases.Encode(w) }

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader, shared *monolingual.Model) *Model {
	return &Model{shared, lattice.Classes(shared), lattice.DecodeIndex[lattice.Span](r)}
}
