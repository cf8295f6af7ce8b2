// Package restructure puts the words of a parsed German sentence into an order close to
// that of English, by the six rules of Collins, Koehn and Kučerová (2005):
//
//	damit Sie das bei der Abstimmung übernehmen können
//	damit Sie können übernehmen das bei der Abstimmung
//
// The paper's rules move the children of S and VP nodes. A dependency tree has neither, and
// makes an auxiliary or a copula a mere dependent, so they are restated on the fields of a
// German clause: a left bracket (the complementiser, or else the finite verb), a middle
// field, and a right bracket of verbs. The brackets are found from the STTS tags and the
// punctuation, which a parser with little training gets right far more often than a long
// arc. The tree names the subject and the objects, and says how far they reach. No word
// leaves its clause, and a verb stays in its own conjunct.
//
// Unlike the paper, questions and commands keep their verb before the subject, as they do in
// English; a copula's adjective moves as a verb does; and "nicht" precedes a lone full verb.
// The cost is about linear in the words, and small beside that of parsing.
package restructure

import "github.com/precedent-mt/precedent/internal/syntax"

// A Rule is one of the six steps, numbered as in the paper.
type Rule int

// The rules, in the order in which they apply.
const (
	VerbInitial Rule = iota + 1
	VerbSecond
	MoveSubject
	Particles
	Infinitives
	Negation
)

func (r Rule) String() string {
	return [...]string{"none", "verb-initial", "verb-second", "subject", "particle", "infinitive", "negation"}[r]
}

// A Move is a rule's change to one clause.
type Move struct {
	Rule  Rule
	Words []int // those that moved, by their positions in the tree
}

// Order returns, for each new position, the position that its word has in the tree.
func Order(tree syntax.Tree) []int {
	order, _ := Apply(tree, Negation)
	return order
}

// Apply runs the rules up to and including the last. It returns what Order does, and the
// moves that led there.
func Apply(tree syntax.Tree, last Rule) ([]int, []Move) {
	clauses, l := newSentence(tree).clauses(), newLine(len(tree))
	rules := [...]func(*line, *clause){verbInitial, verbSecond, moveSubject, particles, infinitives, negation}
	var moves []Move
	for i, rule := range rules[:last] {
		for _, c := range clauses {
			if rule(l, c); l.moved != nil {
				moves, l.moved = append(moves, Move{Rule(i + 1), l.moved}), nil
			}
		}
	}
	return l.words, moves
}
