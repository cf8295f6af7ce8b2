package syntax

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
)

// ReadTreebank yields the sentences of some CoNLL-U files. It stops with a *format.Error at
// one that is not a tagged tree, and at a file that has none.
func ReadTreebank(paths []string, o format.Options) iter.Seq2[conllu.Sentence, error] {
	return func(yield func(conllu.Sentence, error) bool) {
		for _, path := range paths {
			name, empty := path, true
			if path == "-" {
				name = "standard input"
			}
			for s, err := range conllu.Read(path, o) {
				if empty = false; err == nil {
					err = checkTree(&s, name)
				}
				if !yield(s, err) || err != nil {
					return
				}
			}
			if empty {
				yield(conllu.Sentence{}, &format.Error{File: name, Cause: errors.New("it has no sentences"), Remedy: "name a treebank in CoNLL-U"})
				return
			}
		}
	}
}

func checkTree(s *conllu.Sentence, file string) error {
	fault := func(word int, cause string) error {
		return &format.Error{
			File: file, Line: lineOf(s, word), Cause: fmt.Errorf("word %d %s", word+1, cause),
			Remedy: "give every word a UPOS, a head and a relation, so that the sentence is a tree with one root",
		}
	}
	t := TreeOf(s)
	root := t.Root()
	for i, w := range s.Words {
		switch {
		case w.Head == conllu.NoHead:
			return fault(i, "has no head")
		case w.UPOS == "":
			return fault(i, "has no UPOS")
		case w.Relation == "":
			return fault(i, "has no relation")
		case w.Head == 0 && i != root:
			return fault(i, "is a second root")
		}
	}
	if order := t.TopDown(); len(order) < len(t) {
		reached := make([]bool, len(t))
		for _, i := range order {
			reached[i] = true
		}
		word := slices.Index(reached, false)
		for ; !reached[word]; word = t[word].Head {
			reached[word] = true
		}
		return fault(word, "is its own ancestor: the heads form a cycle")
	}
	return nil
}

// lineOf returns the line on which a word stands in its file.
func lineOf(s *conllu.Sentence, word int) int {
	line := s.Line + len(s.Comments) + word
	for _, m := range s.Multiwords {
		if m.First <= word+1 {
			line++
		}
	}
	for _, e := range s.EmptyNodes {
		if e.After <= word {
			line++
		}
	}
	return line
}

// TreeOf returns the words of a sentence.
func TreeOf(s *conllu.Sentence) Tree {
	t := make(Tree, len(s.Words))
	for i, w := range s.Words {
		t[i] = Word{w.Form, w.Lemma, w.UPOS, w.XPOS, w.Features, max(w.Head-1, -1), w.Relation}
		if w.Lemma == "_" { // it has none, or is that character
			t[i].Lemma = w.Form
		}
	}
	return t
}

// Annotate gives the words of a sentence the analyses in a tree of the same length.
func (t Tree) Annotate(s *conllu.Sentence) {
	for i, w := range t {
		s.Words[i] = conllu.Word{Form: w.Form, Lemma: w.Lemma, UPOS: w.UPOS, XPOS: w.XPOS, Features: w.Features, Head: w.Head + 1, Relation: w.Relation, Misc: s.Words[i].Misc}
	}
	s.EmptyNodes = nil // they belong to the enhanced graph, which is gone
}

// writtenTokens yields each token as it was written, with the words that it stands for.
func writtenTokens(s *conllu.Sentence) iter.Seq2[string, []conllu.Word] {
	return func(yield func(string, []conllu.Word) bool) {
		multiwords := s.Multiwords
		for start := 0; start < len(s.Words); {
			form, end := s.Words[start].Form, start+1
			if len(multiwords) > 0 && multiwords[0].First == start+1 {
				form, end, multiwords = multiwords[0].Form, multiwords[0].Last, multiwords[1:]
			}
			if !yield(form, s.Words[start:end]) {
				return
			}
			start = end
		}
	}
}
