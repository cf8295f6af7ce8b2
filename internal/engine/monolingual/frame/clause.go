package frame

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// longestChunk bounds the comparison of two chunks. A longer one ends a clause.
const longestChunk = 10

// A label is the kind of a chunk. Telling the subject apart is the paper's rule that maps
// nominatives to the place before the verb.
type label uint8

const (
	subject label = iota
	object
	prepositional
	adjectival
	adverbial
	other
	verb
	auxiliary // a verb chunk apart from the main one
)

// A part is a chunk of a clause.
type part struct {
	label label
	units []int
	head  int
	// translations are those of its head that are still in question, in a source clause.
	translations []lattice.Phrase
}

// A clause is the neighbouring chunks of one clause, from start up to end.
type clause struct {
	parts      []part
	start, end int
	verb       int // a part, or -1
	asks       bool
}

// clauses cuts a sentence where the clause changes, and at the words that are fixed.
func clauses(tree syntax.Tree, chunks []syntax.Chunk, asks bool, fixed func(int) bool) (found []clause) {
	all, owners := tree.Clauses(), make([]int, len(tree))
	for i, c := range all {
		for _, word := range c.Words {
			owners[word] = i
		}
	}
	open := -1
	for _, c := range chunks {
		p, owner := part{label: labelOf(tree, c), head: c.Head}, owners[c.Head]
		for unit := c.Start; unit < c.End; unit++ {
			p.units = append(p.units, unit)
		}
		if len(p.units) > longestChunk || slices.ContainsFunc(p.units, fixed) {
			open = -1
			continue
		}
		if owner != open || len(found[len(found)-1].parts) == mostChunks {
			open, found = owner, append(found, clause{start: c.Start, verb: -1, asks: asks && owner == 0})
		}
		last := &found[len(found)-1]
		if p.label == auxiliary && (last.verb < 0 || c.Head == all[owner].Head) {
			last.verb = len(last.parts)
		}
		last.parts, last.end = append(last.parts, p), c.End
	}
	for _, c := range found {
		if c.verb >= 0 {
			c.parts[c.verb].label = verb
		}
	}
	return found
}

func labelOf(tree syntax.Tree, c syntax.Chunk) label {
	if c.Kind == syntax.Noun && tree[c.Head].Universal() == "nsubj" {
		return subject
	}
	return [...]label{
		syntax.Noun: object, syntax.Prepositional: prepositional, syntax.Verb: auxiliary,
		syntax.Adjective: adjectival, syntax.Adverb: adverbial, syntax.Other: other,
	}[c.Kind]
}

// withVerbGroup returns the clause with its verbs and their particles, such as the negation, in
// one part. Two languages seldom divide them alike.
func (c clause) withVerbGroup(isParticle func(unit int) bool) clause {
	group, parts := part{label: verb, head: c.parts[c.verb].head}, c.parts
	c.parts, c.verb = nil, -1
	for _, p := range parts {
		if p.label < verb && (len(p.units) > 1 || !isParticle(p.head)) {
			c.parts = append(c.parts, p)
			continue
		}
		group.units = append(group.units, p.units...)
		if c.verb < 0 && p.label >= verb {
			c.verb = len(c.parts)
		}
	}
	c.parts = slices.Insert(c.parts, c.verb, group)
	return c
}
