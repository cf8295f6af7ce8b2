package format

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ding reads the format of the Ding dictionary. A line is an article: two sides around "::",
// each with the same number of parts between "|", each part with synonyms between ";". The
// first part has the headwords; the others have their inflected forms, and then phrases.
func ding(path string, o Options) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		number := 0
		for line, err := range Lines(path, o) {
			if number++; err != nil {
				yield(Entry{}, err)
				return
			}
			if strings.TrimSpace(line) != "" && line[0] != '#' && !yieldEntries(dingEntries(line), number, yield) {
				return
			}
		}
	}
}

// A dingPart has the synonyms of the two sides.
type dingPart [2][]synonym

func dingEntries(line string) (entries []Entry) {
	if len(line) > longestArticle {
		return unreadable(articleTooLong)
	}
	left, right, ok := strings.Cut(line, "::")
	if !ok {
		return unreadable(`no "::"`)
	}
	sources, targets := strings.Split(left, "|"), strings.Split(right, "|")
	if len(sources) != len(targets) {
		return unreadable("sides with different numbers of parts")
	}
	var head dingPart // the last part that may have forms after it
	skip := "no word or no translation"
	for i := range sources {
		part, ok := readDingPart(sources[i], targets[i])
		if !ok {
			skip = "an open bracket"
			continue
		}
		if len(part[0]) == 0 || len(part[1]) == 0 {
			continue
		}
		superlativeNear := slices.ContainsFunc(sources[i:min(i+2, len(sources))], func(s string) bool { return strings.HasPrefix(s, " am ") })
		switch {
		case head[0] != nil && part.inflect(head, i <= 2 && superlativeNear):
		case part[0][0].pos != "" || i == 0:
			part.guessVerb()
			head = part
		default:
			part.guessVerb()
		}
		entries = part.appendListedForms(pair(entries, part[0], part[1]))
	}
	if len(entries) == 0 {
		return unreadable(skip)
	}
	return entries
}

func readDingPart(source, target string) (part dingPart, ok bool) {
	for side, text := range [...]string{source, target} {
		if part[side], ok = splitSynonyms(text, ';', '{'); !ok {
			return part, false
		}
		// A label holds for the synonyms before it.
		var later synonym
		for i := len(part[side]) - 1; i >= 0; i-- {
			s := &part[side][i]
			if s.braces == "n" || strings.HasPrefix(s.braces, "n,") {
				s.gender = "Neut"
			}
			if side == 0 || !strings.Contains(s.braces, ";") { // not {went; gone}
				s.read(s.braces)
			}
			s.pos = cmp.Or(s.pos, later.pos)
			later = *s
		}
	}
	return part, true
}

// guessVerb labels a phrase that has an infinitive on both sides.
func (p dingPart) guessVerb() {
	for i := range p[0] {
		s := &p[0][i]
		last, _ := utf8.DecodeRuneInString(s.text[strings.LastIndexByte(s.text, ' ')+1:])
		if s.pos == "" && strings.HasPrefix(p[1][0].text, "to ") && strings.HasSuffix(s.text, "n") && unicode.IsLower(last) {
			s.pos = "VERB"
		}
	}
}

// inflect reports whether the part has forms of the head, and if so gives them their lemmas.
func (p dingPart) inflect(head dingPart, compares bool) bool {
	first, pos := p[0][0], head[0][0].pos
	switch {
	case pos == "NOUN" && first.plural && !head[0][0].plural:
		if !slices.ContainsFunc(head[0], func(lemma synonym) bool { return inflects(first.text, lemma.text) }) {
			return false
		}
	case (pos == "ADJ" || pos == "ADV") && first.pos == "" && compares:
		for i := range p[0] {
			p[0][i].text = strings.TrimPrefix(p[0][i].text, "am ")
		}
	case pos != "VERB" || first.pos != "" || !p.conjugates(head):
		return false
	}
	for side := range p {
		for i := range p[side] {
			form := &p[side][i]
			lemma := lemmaOf(form.text, i, len(p[side]), head[side])
			form.pos, form.gender, form.marked = pos, lemma.gender, form.marked || lemma.marked
			if form.lemma = lemma.text; pos == "VERB" {
				form.lemma = strings.TrimPrefix(strings.TrimPrefix(form.lemma, "to "), "sich ")
				if side == 0 {
					form.lemma = without(form.lemma, lemma.governs)
				}
			}
		}
	}
	return true
}

// conjugates reports whether the part has forms of a verb and no phrase with it, and takes
// away their pronouns.
func (p dingPart) conjugates(head dingPart) bool {
	first := p[0][0]
	text := first.text
	if subject, rest, ok := strings.Cut(text, " "); ok && isSubject(subject) && !strings.Contains(rest, " ") {
		text, first.subject = rest, true
	}
	initial, _ := utf8.DecodeRuneInString(text)
	// A finite form may have one word more than its infinitive: "schießt ab".
	extra := strings.Count(text, " ") - strings.Count(head[0][0].text, " ")
	particle := text[strings.LastIndexByte(text, ' ')+1:]
	separated := slices.ContainsFunc(head[0], func(verb synonym) bool {
		return strings.HasPrefix(verb.text[strings.LastIndexByte(verb.text, ' ')+1:], particle)
	})
	if first.example || !unicode.IsLower(initial) || strings.HasPrefix(p[1][0].text, "to ") || extra > 1 || extra == 1 && !separated {
		return false
	}
	for side := range p {
		for i := range p[side] {
			s := &p[side][i]
			if subject, rest, ok := strings.Cut(s.text, " "); ok && first.subject && isSubject(subject) {
				s.text = rest
			} else if first.subject && !s.subject {
				s.example = true // "I've", "thou hast"
			}
		}
	}
	return true
}

// lemmaOf returns the lemma of the i-th of n forms: that at the same place if the lists are
// alike, and else the one that it resembles most.
func lemmaOf(form string, i, n int, lemmas []synonym) synonym {
	if n == len(lemmas) {
		return lemmas[i]
	}
	const chance = 2 // so short a run means nothing
	best, longest := 0, chance
	for j, lemma := range lemmas {
		if run := resemblance(form, lemma.text); run > longest || run == longest && len(lemma.text) < len(lemmas[best].text) && run > chance {
			best, longest = j, run
		}
	}
	return lemmas[best]
}

// appendListedForms adds the cases of an article, which stand after it: der {art} (des; dem; den).
func (p dingPart) appendListedForms(entries []Entry) []Entry {
	for _, article := range p[0] {
		if article.pos != "DET" || !strings.Contains(article.remark, ";") {
			continue
		}
		for form := range strings.FieldsFuncSeq(article.remark, func(r rune) bool { return !unicode.IsLetter(r) }) {
			if form != article.text {
				entries = pair(entries, []synonym{{grammar: article.grammar, text: form, lemma: article.text}}, p[1])
			}
		}
	}
	return entries
}
