package restructure

import "slices"

// verbInitial puts the non-finite verbs at the start of their verb phrase, the governing one
// first: "wird [heute geprüft werden]" becomes "wird [werden geprüft heute]".
func verbInitial(l *line, c *clause) {
	for _, phrase := range c.phrases {
		l.pullEach(l.place[phrase.start], phrase.verbs...)
	}
	if c.predicate.len() > 0 {
		l.pull(c.predicate, l.place[c.complement])
	}
}

// verbSecond makes the finite verb of a subordinate clause follow the words that open it.
func verbSecond(l *line, c *clause) {
	if c.kind == subordinate && c.finite != none {
		l.pullEach(l.place[c.bracket]+1, c.finite)
	}
}

// moveSubject puts the subject directly before the finite verb.
func moveSubject(l *line, c *clause) {
	if c.finite != none && c.subject.len() > 0 && !c.inverted {
		l.pull(c.subject, l.place[c.finite])
	}
}

// particles puts a separated particle directly before its verb.
func particles(l *line, c *clause) {
	if c.finite != none && c.particle != none {
		l.pullEach(l.place[c.finite], c.particle)
	}
}

// infinitives makes the non-finite verbs follow the finite one, if an object still parts them.
func infinitives(l *line, c *clause) {
	if !c.hasBothVerbs() {
		return
	}
	verbs, to := c.phrases[0].verbs, c.afterFinite(l)
	if slices.ContainsFunc(c.objects, func(object int) bool { return to <= l.place[object] && l.place[object] < l.place[verbs[0]] }) {
		l.pullEach(to, verbs...)
	}
}

// negation makes "nicht" follow the finite verb, in a clause that has a non-finite one too.
// Where English needs "do", it follows the place of that, and so precedes the verb.
func negation(l *line, c *clause) {
	switch {
	case c.negation == none:
	case c.hasBothVerbs():
		l.pullEach(c.afterFinite(l), c.negation)
	case c.fullVerb && !c.inverted && c.particle != none:
		l.pullEach(l.place[c.particle], c.negation)
	case c.fullVerb && !c.inverted:
		l.pullEach(l.place[c.finite], c.negation)
	}
}

func (c *clause) hasBothVerbs() bool {
	return c.finite != none && len(c.phrases) > 0 && len(c.phrases[0].verbs) > 0
}

// afterFinite returns the place after the finite verb, or after the subject of a question.
func (c *clause) afterFinite(l *line) int {
	if c.inverted && c.subject.len() > 0 {
		return slices.Max(l.place[c.subject.start:c.subject.end]) + 1
	}
	return l.place[c.finite] + 1
}
