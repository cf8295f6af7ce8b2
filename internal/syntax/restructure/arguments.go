package restructure

import "slices"

// findArguments names the subject, the objects and the negation in a clause's middle field,
// and so decides where its first verb phrase begins.
func (s *sentence) findArguments(c *clause) {
	if c.finite != none {
		if at := s.subjectOf(c); at != none {
			c.subject = s.nounPhrase(c, at)
		}
		c.fullVerb = !s.isAuxiliary(c.finite)
		c.inverted = c.kind == main && s.isInverted(c)
	}
	for _, i := range c.middle {
		switch relation := s.tree[i].Universal(); {
		case c.subject.start <= i && i < c.subject.end:
		case relation == "obj" || relation == "iobj" || s.has(i, "PPER", "PRF", "PDS", "NN"):
			c.objects = append(c.objects, i)
		case c.negation == none && s.negatesClause(i):
			c.negation = i
		}
	}
	words := s.verbPhraseOf(c)
	if len(words) > 0 && len(c.phrases) > 0 {
		c.phrases[0].start = words[0]
	}
	c.predicate, c.complement = s.predicateOf(c, words)
}

// negatesClause tells the negation of a verb from "nicht nur" and "die nicht bezahlte Rechnung".
func (s *sentence) negatesClause(i int) bool {
	return s.has(i, "PTKNEG") && !s.is(i+1, "nur", "zuletzt") && !s.has(i-1, "ART", "KON", "APPR") && !s.has(i+1, "ADJA")
}

// verbPhraseOf returns the middle field after the subject, less the words at its start that
// belong to the clause and not to its verb phrase.
func (s *sentence) verbPhraseOf(c *clause) []int {
	rest := c.middle
	for len(rest) > 0 && rest[0] < c.subject.end {
		rest = rest[1:]
	}
	// As in the paper's treebank, a negation belongs to the clause, with the pronouns before it.
	light := slices.IndexFunc(rest, func(i int) bool { return !s.has(i, "PPER", "PRF", "PDS", "ADV") })
	if light >= 0 && rest[light] == c.negation {
		rest = rest[light+1:]
	}
	for len(rest) > 0 && precedesVerb(s.forms[rest[0]]) {
		rest = rest[1:]
	}
	return rest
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
