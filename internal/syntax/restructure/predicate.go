package restructure

// predicateOf returns the adjective phrase that ends the middle field of a copula, and the
// prepositional phrase that it should precede: "ist [für uns] [sehr wichtig]". It heads its
// clause in a dependency tree, so it moves as the head of a verb phrase does. The words given
// are those of the verb phrase.
func (s *sentence) predicateOf(c *clause, words []int) (predicate span, before int) {
	verb := c.finite
	if len(c.phrases) > 0 && len(c.phrases[0].verbs) > 0 {
		verb = c.phrases[0].verbs[len(c.phrases[0].verbs)-1]
	}
	if len(c.phrases) == 0 {
		words = unbroken(words)
	}
	if len(words) == 0 || !isCopula(s.form(verb)) || !s.has(words[len(words)-1], "ADJD") {
		return span{}, none
	}
	head := words[len(words)-1]
	start := head
	for start > words[0] && (s.isDegree(start-1) || s.has(start-1, "KON") && s.has(start-2, "ADJD")) {
		start--
	}
	before = s.findTag(span{words[0], start}, "APPR", "APPRART", "PROAV", "PAV")
	if before == none || s.has(start-1, "KON", pause) {
		return span{}, none
	}
	return span{start, head + 1}, before
}

func isCopula(form string) bool {
	switch form {
	case "bin", "ist", "sind", "war", "waren", "sei", "seien", "wäre", "wären", "sein", "gewesen",
		"wird", "werden", "wurde", "geworden", "bleiben", "bleibt":
		return true
	}
	return false
}

func (s *sentence) isDegree(i int) bool {
	return s.has(i, "ADJD", "PTKA") || s.is(i, "sehr", "so", "ganz", "zu", "besonders", "äußerst", "mehr", "weniger")
}

// unbroken returns the words of a middle field up to the first comma or inner clause.
func unbroken(words []int) []int {
	for at := 1; at < len(words); at++ {
		if words[at] != words[at-1]+1 {
			return words[:at]
		}
	}
	return words
}
