package restructure

import "strings"

// begin opens the subordinate or infinitival clause that a stretch begins with, if any.
func (sc *scanner) begin(stretch span, verbs cluster) *clause {
	at := stretch.start
	for at+1 < verbs.start && (sc.has(at, "KON") || sc.has(at, "ADV") && sc.has(at+1, "KOUS", "KOUI")) {
		at++
	}
	if at >= verbs.start {
		return nil
	}
	infinitive := verbs.len() > 0 && sc.isInfinitival(verbs)
	if sc.is(at, "um", "ohne", "statt", "anstatt") && (infinitive || verbs.len() == 0 && sc.has(at, "KOUI")) {
		return sc.push(infinitival, span{at, at}, at)
	}
	bracket, relative := sc.opener(span{at, verbs.start}, verbs)
	if bracket == none {
		return nil
	}
	// "Damit haben wir", "was bedeutet das": a verb directly after it makes a main clause.
	if certainTag(sc.forms[bracket]) != "KOUS" && (infinitive || bracket+1 == verbs.start && verbs.len() > 0 && !verbs.final) {
		return nil
	}
	c := sc.push(subordinate, span{at, bracket + 1}, bracket)
	c.hasSubject = relative && !sc.has(at, "APPR") && !sc.is(at, "dem", "den", "denen")
	return c
}

// opener returns the last word of the complementiser, or of the relative or interrogative
// phrase, that some words begin with, and whether that is a pronoun.
func (sc *scanner) opener(words span, verbs cluster) (last int, pronoun bool) {
	at := words.start
	// A mistagged opener shows by a finite verb at the end, unless an outer clause waits for that.
	verbFinal, claimed := sc.endsFinite(verbs), sc.innermostKind() == subordinate
	if sc.has(at, "KOUS") || verbFinal && !claimed && sc.is(at, "da", "damit", "während", "als", "bis", "wie") && !sc.has(at, "PWAV") {
		return at, false
	}
	if sc.has(at, "APPR") && words.len() > 1 {
		at++
	}
	afterComma := sc.has(words.start-1, pause, "KON")
	switch {
	case sc.has(at, "PRELAT", "PWAT") || afterComma && sc.is(at, "deren", "dessen"):
		return max(at, sc.findTag(span{at, words.end}, "NN", "NE")), true
	case sc.has(at, "PWAV") || strings.HasPrefix(sc.forms[at], "wo") && sc.has(at, "PROAV", "PAV", "ADV") && !sc.is(at, "wohl", "womöglich"):
		if sc.is(at, "wie") && verbs.len() == 0 {
			return none, false
		}
		if sc.is(at, "wie") && at+1 < words.end && (sc.has(at+1, "ADJD") || sc.is(at+1, "sehr", "viel")) {
			at++
		}
		return at, false
	case sc.has(at, "PWS"), sc.has(at, "PRELS") && afterComma && (verbs.len() == 0 || verbs.final || !sc.isNominal(at+1)):
		return at, true
	case verbFinal && sc.has(words.start-1, pause) && sc.is(at, "der", "die", "das", "dem", "den", "denen", "was", "welche", "welcher", "welches"):
		if !sc.isNominal(at+1) || !claimed && sc.isFinite(verbs.end-1) {
			return at, true
		}
	}
	return none, false
}

func (sc *scanner) innermostKind() kind {
	if c := sc.innermost(); c != nil {
		return c.kind
	}
	return main
}

// endsFinite reports whether a cluster can be the right bracket of a subordinate clause.
func (s *sentence) endsFinite(verbs cluster) bool {
	return verbs.len() > 0 && verbs.final && s.mayBeFinite(verbs.end-1)
}

// isNominal reports whether a word could follow an article.
func (s *sentence) isNominal(i int) bool { return s.has(i, "NN", "NE", "ADJA", "TRUNC", "CARD") }
