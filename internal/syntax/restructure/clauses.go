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
	subject                    span // empty unless it is in the middle field
	objects                    []int
	hasSubject                 bool // it is known to lie outside the middle field
	inverted                   bool // a question or a command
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

// isLeftBracket reports whether the first verb of a cluster is the finite verb of a main clause.
func (sc *scanner) isLeftBracket(current *clause, before span, verbs cluster) bool {
	first := verbs.start
	switch {
	case current != nil && current.kind != main, !sc.mayBeFinite(first):
		return false
	case current != nil:
		coordinated := findLast(before, func(i int) bool { return sc.has(i, "KON") }) != none
		return sc.isCertainlyFinite(first) || !verbs.final && coordinated && verbs.len() == 1 && (sc.isFinite(first) || sc.has(first-1, "KON"))
	case verbs.len() > 1:
		return sc.isAuxiliary(first) && (!sc.isAuxiliary(first+1) || sc.isCertainlyFinite(first)) || sc.isFinite(first) && sc.has(first+1, "PTKZU")
	case !verbs.final:
		return true
	}
	// A verb at the end of its stretch is second only after a short front field: "ich glaube,".
	if c := sc.innermost(); c != nil && c.kind == subordinate {
		return false
	}
	if sc.isSubjectPronoun(first-1) && !(sc.closed != nil && sc.closed.kind == subordinate && before.len() > 2) {
		return true
	}
	return sc.isFinite(first) && sc.awaiting(verbs) == nil && !sc.continuesSubordinate(before)
}

func (sc *scanner) continuesSubordinate(before span) bool {
	return sc.closed != nil && sc.closed.kind == subordinate && sc.has(before.start, "KON") && before.len() > 2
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

// awaiting returns the innermost open clause that a cluster can close.
func (sc *scanner) awaiting(verbs cluster) *clause {
	last := verbs.end - 1
	for _, c := range slices.Backward(sc.open) {
		switch {
		case sc.isInfinitival(verbs):
			if c.kind == infinitival {
				return c
			}
		case c.kind == subordinate:
			return c
		case c.kind == main && sc.isAuxiliary(c.finite) && (!sc.isFinite(last) || sc.is(last, "werden", "können") || sc.hasSuffix(last, "en")) && !sc.isCertainlyFinite(last):
			return c
		}
	}
	return nil
}

// close takes a cluster as the right bracket of the clause that it belongs to.
func (sc *scanner) close(c *clause, before span, verbs cluster) {
	conjunct := sc.has(before.start, "KON") && sc.closed != nil && sc.isVerb(before.start-1)
	if c == nil && !conjunct {
		c = sc.awaiting(verbs)
	}
	order := sc.governingFirst(verbs.span)
	if c == nil {
		for before.len() > 0 && sc.has(before.start, "KON") {
			before.start++
		}
		if sc.closed != nil && !sc.isInfinitival(verbs) && sc.coordinate(sc.closed, before, order) {
			return
		}
		c = sc.push(infinitival, span{before.start, before.start}, before.start-1)
		if before.start > 0 && sc.closed != nil && sc.closed.kind == subordinate && !sc.isInfinitival(verbs) {
			c.kind, c.hasSubject = subordinate, true
		} else if !sc.isInfinitival(verbs) {
			sc.pop(c)
			return
		}
	}
	sc.extend(c, before)
	if c.kind == subordinate && !sc.isInfinitival(verbs) && (sc.mayBeFinite(order[0]) || len(order) > 1 || !sc.has(verbs.end, "KON")) {
		c.finite, order = order[0], order[1:]
	}
	c.phrases = append(c.phrases, verbPhrase{verbs.start, order})
	sc.pop(c)
	sc.closed = c
}

// coordinate adds a conjunct that shares the finite verb of a clause, if it does. The last
// conjunct of a subordinate clause brings that verb: "dass wir A prüfen und B ändern müssen".
func (sc *scanner) coordinate(c *clause, before span, verbs []int) bool {
	first := &c.phrases[0]
	switch {
	case c.kind == main && !sc.isCertainlyFinite(verbs[0]):
	case c.kind == subordinate && len(verbs) > 1 && sc.isAuxiliary(verbs[0]) && (c.finite == none || len(first.verbs) == 0 && !sc.isAuxiliary(c.finite)) &&
		find(before, sc.isSubjectPronoun) == none:
		if c.finite != none {
			first.verbs = []int{c.finite}
		}
		c.finite, verbs = verbs[0], verbs[1:]
	default:
		return false
	}
	if len(first.verbs) > 0 && !sc.isAuxiliary(first.verbs[0]) {
		var shared []int
		shared, verbs = sc.splitShared(verbs)
		first.verbs = append(shared, first.verbs...)
	}
	c.phrases = append(c.phrases, verbPhrase{before.start, verbs})
	return true
}
