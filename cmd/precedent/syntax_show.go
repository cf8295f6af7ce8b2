package main

import (
	"fmt"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// bracket writes a sentence on one line, with brackets round its chunks or its clauses.
func bracket(t syntax.Tree, show string) string {
	words := make([]string, len(t))
	for i := range t {
		words[i] = t[i].Form
	}
	enclose := func(label string, start, end int) {
		words[start] = "[" + label + words[start]
		words[end-1] += "]"
	}
	if show == "chunks" {
		for _, chunk := range t.Chunks() {
			if chunk.Kind != syntax.Other {
				enclose(fmt.Sprint(chunk.Kind)+" ", chunk.Start, chunk.End)
			}
		}
	} else {
		spans := t.Spans()
		for _, clause := range t.Clauses() {
			enclose("", spans[clause.Head][0], spans[clause.Head][1])
		}
	}
	return strings.Join(words, " ")
}

// describeTree returns a sentence for JSON. Words count from 1, as in CoNLL-U, and 0 is none.
func describeTree(t syntax.Tree) any {
	type object = map[string]any
	words, chunks, clauses := []object{}, []object{}, []object{}
	for _, w := range t {
		words = append(words, object{"form": w.Form, "lemma": w.Lemma, "upos": w.UPOS, "xpos": w.XPOS, "features": w.Features, "head": w.Head + 1, "relation": w.Relation})
	}
	for _, chunk := range t.Chunks() {
		chunks = append(chunks, object{"kind": fmt.Sprint(chunk.Kind), "first": chunk.Start + 1, "last": chunk.End, "head": chunk.Head + 1})
	}
	for _, clause := range t.Clauses() {
		own := make([]int, len(clause.Words))
		for i, word := range clause.Words {
			own[i] = word + 1
		}
		clauses = append(clauses, object{"head": clause.Head + 1, "words": own, "finite": clause.Finite + 1, "parent": clause.Parent + 1})
	}
	return object{"words": words, "chunks": chunks, "clauses": clauses}
}
