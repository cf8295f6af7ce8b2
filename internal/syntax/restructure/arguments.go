package restructure

import "slices"

// findArguments names the subject, the objects and the negation in a clause's middle field,
// and so decides where its first verb phrase begins.
func (s *sentence) findArguments(c *clause) {
	if c.finite != none {
		if at := s.subjectOf(c); at != none {
			c.subject = s.nounPhrase(c, at)
		}
		c.inverted = c.kind == main && s.isInverted(c)
	}
	rest := c.middle
	for len(rest) > 0 && rest[0] < c.subject.end {
		rest = rest[1:]
	}
	for _, i := range c.middle {
		switch relation := s.tree[i].Universal(); {
		case c.subject.start <= i && i < c.subject.end:
		case relation == "obj" || relation == "iobj" || s.has(i, "PPER", "PRF", "PDS", "NN"):
			c.objects = append(c.objects, i)
		case s.has(i, "PTKNEG") && c.negation == none && !s.is(i+1, "nur", "zuletzt") && !s.has(i-1, "ART", "KON", "APPR") && !s.has(i+1, "ADJA"):
			c.negation = i
		}
	}
	if len(c.phrases) == 0 {
		return
	}
	// As in the paper's treebank, a negation belongs to the clause, with the pronouns before it.
	light := slices.IndexFunc(rest, func(i int) bool { return !s.has(i, "PPER", "PRF", "PDS", "ADV") })
	if light >= 0 && rest[light] == c.negation {
		rest = rest[light+1:]
	}
	for len(rest) > 0 && precedesVerb(s.forms[rest[0]]) {
		rest = rest[1:]
	}
	if len(rest) > 0 {
		c.phrases[0].start = rest[0]
	}
}

// precedesVerb reports whether an adverb is one that English puts between auxiliary and verb.
func precedesVerb(form string) bool {
	switch form {
	case "aber", "also", "auch", "bereits", "daher", "dann", "deshalb", "ebenfalls", "einfach", "gerade", "immer", "jedoch", "jetzt", "natürlich",
		"nie", "niemals", "noch", "nun", "nur", "oft", "schon", "sicherlich", "soeben", "somit", "stets", "tatsächlich", "wirklich":
		return true
	}
	return false
}

// isInverted reports whether a main clause is a question or a command.
func (s *sentence) isInverted(c *clause) bool {
	if c.front.len() > 0 && !s.has(c.front.end-1, "KON") && s.findTag(c.front, "PWS", "PWAV", "PWAT") == none {
		return false
	}
	end := s.findTag(span{c.finite, min(c.finite+maxQuestion, len(s.tags))}, stop)
	return s.has(c.finite-1, stop) || s.is(end, "?") || s.is(c.finite, "lassen", "gestatten", "erlauben") && s.is(c.finite+1, "sie")
}

// maxQuestion bounds the search for a question mark.
const maxQuestion = 100

// subjectOf returns the index in the middle field of the subject's head, or none.
func (s *sentence) subjectOf(c *clause) int {
	if len(c.middle) == 0 || c.kind == main && find(c.front, s.isSubjectPronoun) != none {
		return none
	}
	// The subject stands before the first inner clause, unless that follows the bracket at once.
	near := c.middle
	for at := 1; at < len(near); at++ {
		if near[at] != near[at-1]+1 && c.kind == main {
			near = near[:at]
		}
	}
	if at := slices.IndexFunc(near, s.isSubjectPronoun); at >= 0 {
		return at
	}
	needed := !c.hasSubject
	if c.kind == main {
		needed = s.lacksSubject(c)
	}
	if s.is(near[0], "es", "sie", "dies") && (needed || c.kind == subordinate) {
		return 0
	}
	if !needed && c.kind == main && find(c.front, s.isSubject) != none {
		return none
	}
	if at := slices.IndexFunc(near, func(i int) bool { return s.isSubject(i) && !s.isGoverned(i) }); at >= 0 || !needed {
		return at
	}
	// The tree names none, though there must be one. Only a noun phrase that leads is safe to take.
	at := slices.IndexFunc(near, func(i int) bool { return s.has(i, "NN", "NE", "PDS", "PIS", "APPR", "APPRART") })
	if at < 0 || s.has(near[at], "APPR", "APPRART") {
		return none
	}
	return at
}

func (s *sentence) isSubject(i int) bool { return s.tree[i].Universal() == "nsubj" }

// lacksSubject reports whether a front field holds something that cannot be a subject.
func (s *sentence) lacksSubject(c *clause) bool {
	first := find(c.front, func(i int) bool { return !s.has(i, "KON", quote) })
	if first == none {
		return false
	}
	return s.has(first, "APPR", "APPRART") || s.findTag(c.front, "NN", "NE", "PPER", "PDS", "PIS", "PWS", "ART") == none
}

// isGoverned reports whether a noun follows a preposition, or another noun as its genitive.
func (s *sentence) isGoverned(noun int) bool {
	start := s.attributesBefore(noun)
	return s.has(start-1, "APPR", "APPRART", "KOKOM") || s.has(start-1, "NN") && s.is(start, "des", "der", "eines", "einer", "dieser", "dieses") && !s.isSubject(noun)
}

// attributesBefore returns the first of the determiners and adjectives before a noun.
func (s *sentence) attributesBefore(noun int) int {
	start := noun
	if !s.has(noun, "NN", "NE") {
		return start
	}
	for s.has(start-1, "ADJA", "CARD", "TRUNC", "PIAT", "PIDAT") || s.has(start, "ADJA") && s.has(start-1, "ADJD", "ADV") && s.has(start-2, "ART") {
		start--
	}
	if s.has(start-1, "ART", "PDAT", "PPOSAT") {
		start--
	}
	return start
}

// nounPhrase returns the words of the subject whose head has some index in the middle field:
// its subtree, as far as that lies unbroken in the field, and a relative clause that follows.
func (s *sentence) nounPhrase(c *clause, at int) span {
	head := c.middle[at]
	first, last := at, at
	if s.has(head, "NN", "NE", "PIS") {
		start, end := min(s.spans[head][0], s.attributesBefore(head)), s.spans[head][1]
		for first > 0 && c.middle[first-1] == c.middle[first]-1 && c.middle[first-1] >= start {
			first--
		}
		for last+1 < len(c.middle) {
			next := c.middle[last+1]
			if gap := next - c.middle[last]; gap > 2 || gap == 2 && (next >= end || c.kind == main) {
				break
			}
			if s.has(next-1, "NN") && s.is(next, "des", "der", "eines", "einer", "dieser", "dieses", "unserer", "unseres") {
				end = max(end, s.findTag(span{next, min(next+5, len(s.tags))}, "NN", "NE")+1)
			}
			if next >= end && !s.has(next, "NE") {
				break
			}
			last++
		}
	} else if s.is(head+1, "alle", "beide", "selbst") && at+1 < len(c.middle) {
		last++
	}
	subject := span{c.middle[first], c.middle[last] + 1}
	if len(c.phrases) > 0 && s.has(subject.end, pause) && s.has(head, "NN", "NE", "PIS", "PDS") {
		resumes := c.phrases[0].start
		if last+1 < len(c.middle) {
			resumes = c.middle[last+1]
		}
		if resumes > subject.end+1 {
			subject.end = resumes
		}
	}
	return subject
}
