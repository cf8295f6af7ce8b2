package syntax

import (
	"slices"
	"strings"
)

// A Clause is a predicate with the words that depend on it.
type Clause struct {
	Head   int   // the main verb, or the predicate of a copula
	Words  []int // in order, without those of inner clauses
	Finite int   // the finite verb, which may be an auxiliary, or -1
	Parent int   // the clause that holds the head's head, or -1
}

// Clauses divides the words among clauses, each listed after its parent. The root heads the
// first, with a verb or without. A coordinated predicate is a clause under the first one. An
// infinitive that completes a verb is a clause only if it has a marker, such as "to".
func (t Tree) Clauses() []Clause {
	var clauses []Clause
	children, clauseOf := t.Children(), make([]int, len(t))
	for _, i := range t.TopDown() {
		parent := -1
		if head := t[i].Head; head >= 0 {
			parent = clauseOf[head]
		}
		clauseOf[i] = parent
		if p := t.predicate(i, children[i]); parent < 0 || p.headsClause(&t[i]) {
			clauseOf[i] = len(clauses)
			clauses = append(clauses, Clause{Head: i, Finite: p.finite, Parent: parent})
		}
	}
	for i, clause := range clauseOf {
		clauses[clause].Words = append(clauses[clause].Words, i)
	}
	return clauses
}

// A predicate is the evidence that a word heads a clause.
type predicate struct {
	verbal, subject, marker bool
	finite                  int
}

func (t Tree) predicate(head int, children []int) predicate {
	var p predicate
	var verbs []int // auxiliaries first: where a tagger calls two verbs finite, they are the likelier
	for _, child := range children {
		switch t[child].Universal() {
		case "aux", "cop":
			verbs = append(verbs, child)
		case "nsubj", "csubj":
			p.subject = true
		case "mark":
			p.marker = true
		}
	}
	if t[head].isVerb() {
		verbs = append(verbs, head)
	}
	p.verbal, p.finite = len(verbs) > 0, -1
	if at := slices.IndexFunc(verbs, func(i int) bool { return t[i].isFinite() }); at >= 0 {
		p.finite = verbs[at]
	} else if p.subject {
		// Some treebanks do not mark finiteness. A subject implies it, if no tag says otherwise.
		if at := slices.IndexFunc(verbs, func(i int) bool { return !t[i].isNonFinite() }); at >= 0 {
			p.finite = verbs[at]
		}
	}
	return p
}

func (p predicate) headsClause(w *Word) bool {
	switch w.Universal() {
	case "aux", "cop", "amod", "case", "mark", "compound", "fixed", "flat", "goeswith":
		return false
	case "ccomp", "csubj", "advcl", "acl", "parataxis", "conj":
		return p.verbal || p.subject
	case "xcomp":
		return p.verbal && (p.marker || p.subject)
	}
	return p.finite >= 0
}

// isFinite trusts the universal features, and without them a native tag such as VVFIN.
func (w *Word) isFinite() bool {
	if form := w.Feature("VerbForm"); form != "" {
		return form == "Fin"
	}
	return w.Feature("Mood") != "" || strings.HasSuffix(w.XPOS, "FIN")
}

func (w *Word) isNonFinite() bool {
	return w.Feature("VerbForm") != "" || strings.HasSuffix(w.XPOS, "INF") || strings.HasSuffix(w.XPOS, "PP")
}
