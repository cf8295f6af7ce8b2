package restructure

import "slices"

type kind int

const (
	main        kind = iota // the finite verb comes second, or first
	subordinate             // the finite verb comes last
	infinitival             // there is none
)

// A clause is what the rules need to know of one.
type clause struct {
	kind    kind
	front   span  // what stands before the left bracket, back to the last punctuation
	bracket int   // the left one: a main clause's finite verb, else the last word that opens the clause
	middle  []int // the middle field, without inner clauses
	phrases []verbPhrase

	finite, particle, negation int
	subject                    span  // empty unless it is in the middle field
	objects                    []int // those of prepositions too
	hasSubject                 bool  // the opening phrase, or an earlier conjunct, may hold it
	predicate                  span  // of a copula, if it is to move
	complement                 int   // the word that the predicate is to precede
	fullVerb                   bool  // the finite verb is no auxiliary
	inverted                   bool  // a question or a command
}

// A verbPhrase is one conjunct of a clause, with the non-finite verbs that end it.
type verbPhrase struct {
	start int
	verbs []int // in English order
}

// maxOpen bounds the search for the clause that a verb closes. People nest three or four.
const maxOpen = 8

// A scanner reads a sentence from left to right, and pairs the brackets of its clauses.
type scanner struct {
	*sentence
	found  []*clause
	open   []*clause // those that may yet get a right bracket, innermost last
	closed *clause   // the latest to get one, which a further conjunct may continue
}

func (s *sentence) clauses() []*clause {
	sc := scanner{sentence: s}
	for start, end := 0, 0; end <= len(s.tags); end++ {
		switch {
		case s.endsStretch(end):
			sc.read(span{start, end})
			if start = end + 1; s.has(end, stop) {
				sc.open, sc.closed = nil, nil
			}
		case end > start && certainTag(s.forms[end]) == "KOUS":
			sc.read(span{start, end})
			start = end
		}
	}
	for _, c := range sc.found {
		s.findArguments(c)
	}
	return sc.found
}

// read takes a stretch of words that holds no sign of a clause boundary but its verbs.
func (sc *scanner) read(rest span) {
	var current *clause // the one that began in this stretch, and is still open
	for rest.len() > 0 {
		verbs := sc.firstCluster(rest)
		if current == nil {
			if current = sc.begin(rest, verbs); current != nil {
				rest.start = current.bracket + 1
			}
		}
		before := span{rest.start, verbs.start}
		switch {
		case verbs.len() == 0:
			sc.extend(sc.innermost(), before)
			return
		case sc.isLeftBracket(current, before, verbs):
			current = sc.beginMain(current, before)
			rest.start = verbs.start + 1
		default:
			sc.close(current, before, verbs)
			current, rest.start = nil, verbs.end
		}
	}
}

func (sc *scanner) innermost() *clause {
	if len(sc.open) == 0 {
		return nil
	}
	return sc.open[len(sc.open)-1]
}

func (sc *scanner) push(k kind, front span, bracket int) *clause {
	c := &clause{kind: k, front: front, bracket: bracket, finite: none, particle: none, negation: none}
	sc.found, sc.open = append(sc.found, c), append(sc.open[max(len(sc.open)-maxOpen, 0):], c)
	return c
}

// extend adds words to a middle field. A particle at their end is a main clause's right bracket.
func (sc *scanner) extend(c *clause, words span) {
	if c == nil {
		return
	}
	for i := words.start; i < words.end; i++ {
		if c.kind == main && sc.has(i, "PTKVZ") && (i+1 == words.end || isParticle(sc.forms[i]) && sc.has(i+1, "KON", "KOKOM", "APPR")) && !sc.isAuxiliary(c.finite) {
			c.particle = i
			sc.pop(c)
			return
		}
		c.middle = append(c.middle, i)
	}
}

// pop ends a clause, and any that were left open inside it.
func (sc *scanner) pop(c *clause) {
	if at := slices.Index(sc.open, c); at >= 0 {
		sc.open = sc.open[:at]
	}
}

// beginMain opens a main clause at the verb after some words. If another is still being read,
// the two meet at the last conjunction.
func (sc *scanner) beginMain(current *clause, front span) *clause {
	if current != nil {
		cut := findLast(front, func(i int) bool { return sc.has(i, "KON") })
		if cut == none {
			cut = front.end
		}
		sc.extend(current, span{front.start, cut})
		sc.pop(current)
		front.start = cut
	}
	c := sc.push(main, front, front.end)
	c.finite, sc.closed = front.end, nil
	return c
}
