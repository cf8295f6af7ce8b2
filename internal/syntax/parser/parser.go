// Package parser finds the labelled dependency tree of a tagged sentence.
//
// Heads come from a beam search over arc-standard transitions (Nivre, 2004), scored by a
// perceptron with features after Zhang and Nivre (2011) and trained with max-violation
// updates (Huang, Fayong and Guo, 2012). A sentence of n words takes 2n-1 transitions, and
// any sequence of them is a tree with one root, so time is linear and parsing cannot fail.
//
// Transitions carry no labels, unlike those of the papers: three classes score far more
// quickly than a hundred, and a second perceptron that labels the finished tree sees more.
// Crossing arcs are lifted for training, and their labels say how to lower them again
// (Nivre and Nilsson, 2005).
package parser

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Word is a tagged word. The parser reads all but Lemma, and writes Head and Relation.
type Word struct {
	Form, Lemma string
	UPOS, XPOS  string
	Features    string
	Head        int // an index, or -1 for the root
	Relation    string
}

// A Parser is a trained model. It is safe for concurrent use.
type Parser struct {
	forms    *vocab.Vocabulary // in lower case; other words are known by their endings
	labels   *vocab.Vocabulary // by class of the labeller
	arcs     *learn.Perceptron
	labeller *learn.Perceptron
	searches sync.Pool
}

// A scorer is a perceptron, in training or compiled.
type scorer interface {
	Score(features []uint64, scores []int32)
}

// Parse sets the head and relation of every word.
func (p *Parser) Parse(words []Word) {
	if len(words) == 0 {
		return
	}
	b, ok := p.searches.Get().(*search)
	if !ok {
		b = new(search)
	}
	defer p.searches.Put(b)
	s := describe(words, p.forms)
	t := newTree(b.parse(p.arcs, s))
	scores := make([]int32, p.labeller.Classes())
	labels := t.label(s, func(_ int, features []uint64) int {
		p.labeller.Score(features, scores)
		return learn.Best(scores)
	})
	for i := range words {
		words[i].Head, words[i].Relation = t.heads[i+1]-1, "root"
		if words[i].Head >= 0 {
			words[i].Relation = p.labels.Word(uint32(labels[i+1]))
		}
	}
	lower(words, t)
}

// Encode appends the parser to w.
func (p *Parser) Encode(w *flat.Writer) {
	p.forms.Encode(w)
	p.labels.Encode(w)
	p.arcs.Encode(w)
	p.labeller.Encode(w)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader) *Parser {
	p := &Parser{forms: vocab.Decode(r), labels: vocab.Decode(r), arcs: learn.DecodePerceptron(r), labeller: learn.DecodePerceptron(r)}
	r.Require(r.Err() == nil && p.arcs.Classes() == transitions && p.labeller.Classes() == p.labels.Len() && p.labels.Len() > 0)
	return p
}
