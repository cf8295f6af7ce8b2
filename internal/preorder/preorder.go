// Package preorder learns from word alignments to put the words of a source sentence
// into the order of the target language, with no parser.
//
// An order is a binary tree over the sentence whose nodes keep or swap their two
// children: a bracketing transduction grammar. No tree is given, only the order that
// the links call for, so a perceptron learns with the tree as a latent variable
// (Neubig, Watanabe and Mori 2012; Nakagawa 2015). Features are words, their endings
// and learned word classes.
//
// Nakagawa searches top-down with a beam, because his features look at a whole node.
// Here each looks at one span, as a node or as a child, or at one pair of words that
// change places (Tromble and Eisner 2009). So n words take O(n²) look-ups, and a chart
// finds the very best tree in O(n³) additions. He also learns only from sentences that
// some tree puts in perfect order; here all count, against the best that a tree can do.
package preorder

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Model orders sentences. It is safe for concurrent use.
type Model struct {
	words   *vocab.Vocabulary
	classes []wordClasses // by word
	weights weights[int16]
	charts  sync.Pool
}

// Order returns, for each new position, the position that its word has in the sentence. Time is
// cubic in the words and memory quadratic, so the caller bounds their number.
func (m *Model) Order(sentence []string) []int {
	c, ok := m.charts.Get().(*chart)
	if !ok {
		c = new(chart)
	}
	defer m.charts.Put(c)
	c.score(m.describe(sentence), m.weights.sum)
	return c.best(nil).order(len(sentence))
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	m.words.Encode(w)
	flat.Put(w, m.classes)
	flat.Put(w, m.weights)
}

// Decode reads what Encode wrote, without copying it. The caller checks r.Err.
func Decode(r *flat.Reader) *Model {
	m := &Model{words: vocab.Decode(r), classes: flat.Get[wordClasses](r), weights: flat.Get[row[int16]](r)}
	r.Require(r.Err() == nil && len(m.classes) == m.words.Len() && len(m.classes) > 0 && len(m.weights) > 0)
	return m
}
