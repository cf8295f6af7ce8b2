package restructure

import "slices"

// subjectOf returns the index in the middle field of the subject's head, or none.
func (s *sentence) subjectOf(c *clause) int {
	if len(c.middle) == 0 || c.kind == main && find(c.front, s.isSubjectPronoun) != none {
		return none
	}
	// A main clause never ends for certain, so its subject is sought only up to the next comma.
	near := c.middle
	if c.kind == main {
		near = unbroken(near)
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
	return s.has(start-1, "APPR", "APPRART", "KOKOM") || s.beginsGenitive(start) && !s.isSubject(noun)
}

func (s *sentence) beginsGenitive(i int) bool {
	return s.has(i-1, "NN") && s.is(i, "des", "der", "eines", "einer", "dieser", "dieses", "unserer", "unseres")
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

// maxGenitive is how far a genitive's noun is sought: past its article and three adjectives.
const maxGenitive = 5

// nounPhrase returns the words of the subject whose head has some index in the middle field.
func (s *sentence) nounPhrase(c *clause, at int) span {
	head := c.middle[at]
	first, last := at, at
	if s.has(head, "NN", "NE", "PIS") {
		first, last = s.subtreeInField(c, at)
	} else if s.is(head+1, "alle", "beide", "selbst") && at+1 < len(c.middle) {
		last++
	}
	subject := span{c.middle[first], c.middle[last] + 1}
	if len(c.phrases) == 0 || !s.has(subject.end, pause) || !s.has(head, "NN", "NE", "PIS", "PDS") {
		return subject
	}
	// An inner clause directly after it is taken for its relative clause.
	resumes := c.phrases[0].start
	if last+1 < len(c.middle) {
		resumes = c.middle[last+1]
	}
	if resumes > subject.end+1 {
		subject.end = resumes
	}
	return subject
}

// subtreeInField returns the indexes in the middle field of the ends of a noun's subtree, as
// far as it lies unbroken there. Attributes, genitives and names join it whatever the tree says.
func (s *sentence) subtreeInField(c *clause, at int) (first, last int) {
	head := c.middle[at]
	start, end := min(s.spans[head][0], s.attributesBefore(head)), s.spans[head][1]
	first = at
	for first > 0 && c.middle[first-1] == c.middle[first]-1 && c.middle[first-1] >= start {
		first--
	}
	for last = at; last+1 < len(c.middle); last++ {
		next := c.middle[last+1]
		listed := next == c.middle[last]+2 && next < end && c.kind != main // only a comma lies between
		if next != c.middle[last]+1 && !listed {
			break
		}
		if s.beginsGenitive(next) {
			end = max(end, s.findTag(span{next, min(next+maxGenitive, len(s.tags))}, "NN", "NE")+1)
		}
		if next >= end && !s.has(next, "NE") {
			break
		}
	}
	return first, last
}
