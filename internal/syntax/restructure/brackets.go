package restructure

import "slices"

// isLeftBracket reports whether the first verb of a cluster is the finite verb of a main
// clause. Its place decides more than its tag, since taggers confuse the forms of a verb.
func (sc *scanner) isLeftBracket(current *clause, before span, verbs cluster) bool {
	first := verbs.start
	switch {
	case current != nil && current.kind != main, !sc.mayBeFinite(first):
		return false
	case sc.isCertainlyFinite(first) && current != nil:
		return true
	case current != nil: // "er kauft Brot und kocht Tee"
		coordinated := sc.findTag(before, "KON") != none
		return coordinated && !verbs.final && verbs.len() == 1 && (sc.isFinite(first) || sc.has(first-1, "KON"))
	case verbs.len() > 1: // "das muss geprüft werden", "er versucht zu helfen"
		leads := sc.isAuxiliary(first) && !sc.isAuxiliary(first+1) || sc.isCertainlyFinite(first)
		return leads || sc.isFinite(first) && sc.has(first+1, "PTKZU")
	case !verbs.final:
		return true
	case sc.innermostKind() == subordinate:
		return false
	case sc.isSubjectPronoun(first - 1): // "ich glaube,"
		return !sc.closedSubordinate() || before.len() <= 2
	}
	conjunct := sc.closedSubordinate() && sc.has(before.start, "KON") && (before.len() > 2 || sc.has(before.end-1, "NN"))
	return sc.isFinite(first) && !conjunct && sc.awaiting(verbs) == nil
}

func (sc *scanner) closedSubordinate() bool { return sc.closed != nil && sc.closed.kind == subordinate }

// awaiting returns the innermost open clause that a cluster can close.
func (sc *scanner) awaiting(verbs cluster) *clause {
	last := verbs.end - 1
	nonFinite := !sc.isCertainlyFinite(last) && (!sc.isFinite(last) || sc.hasSuffix(last, "en"))
	for _, c := range slices.Backward(sc.open) {
		if sc.isInfinitival(verbs) != (c.kind == infinitival) {
			continue
		}
		if c.kind != main || nonFinite && sc.isAuxiliary(c.finite) {
			return c
		}
	}
	return nil
}

// close takes a cluster as the right bracket of a clause. If that did not begin in the same
// stretch, it is one that an inner clause broke off, or a conjunct of the last one, or an
// infinitive with no marker. Verbs that are none of these stay where they are.
func (sc *scanner) close(c *clause, before span, verbs cluster) {
	if conjunct := sc.closed != nil && sc.has(before.start, "KON") && sc.isVerb(before.start-1); c == nil && !conjunct {
		c = sc.awaiting(verbs)
	}
	order, infinitive := sc.governingFirst(verbs.span), sc.isInfinitival(verbs)
	if c == nil {
		for before.len() > 0 && sc.has(before.start, "KON") {
			before.start++
		}
		switch front := (span{before.start, before.start}); {
		case infinitive:
			c = sc.push(infinitival, front, before.start-1)
		case sc.closed == nil, sc.coordinate(sc.closed, before, order), !sc.closedSubordinate():
			return
		default:
			c = sc.push(subordinate, front, before.start-1)
			c.hasSubject = true
		}
	}
	sc.extend(c, before)
	finiteFollows := len(order) == 1 && !sc.mayBeFinite(order[0]) && sc.has(verbs.end, "KON")
	if c.kind == subordinate && !infinitive && !finiteFollows {
		c.finite, order = order[0], order[1:]
	}
	c.phrases = append(c.phrases, verbPhrase{verbs.start, order})
	sc.pop(c)
	sc.closed = c
}

// coordinate adds a conjunct that shares the finite verb of a clause, and reports whether it
// does. In a subordinate clause the last conjunct brings that verb: "weil wir Brot kaufen
// und Tee kochen müssen".
func (sc *scanner) coordinate(c *clause, before span, verbs []int) bool {
	first := &c.phrases[0]
	lacksAuxiliary := c.finite == none || len(first.verbs) == 0 && !sc.isAuxiliary(c.finite)
	bringsAuxiliary := len(verbs) > 1 && sc.isAuxiliary(verbs[0]) && find(before, sc.isSubjectPronoun) == none
	if c.kind == subordinate && lacksAuxiliary && bringsAuxiliary {
		if c.finite != none { // an infinitive, after all
			first.verbs = []int{c.finite}
		}
		c.finite, verbs = verbs[0], verbs[1:]
	} else if c.kind != main || sc.isCertainlyFinite(verbs[0]) {
		return false
	}
	if len(first.verbs) > 0 && !sc.isAuxiliary(first.verbs[0]) {
		var shared []int
		shared, verbs = sc.splitShared(verbs)
		first.verbs = slices.Concat(shared, first.verbs)
	}
	c.phrases = append(c.phrases, verbPhrase{before.start, verbs})
	return true
}
