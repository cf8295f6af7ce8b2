package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Ding, and the FreeDict dictionaries, write for a reader: with labels, remarks, alternatives
// and placeholders for a verb's objects. This file reduces that to words that a text may have.

// grammar is what a dictionary's labels say of a word.
type grammar struct {
	pos, gender string
	plural      bool
}

// read takes in labels such as "m,f", "prp; +Dat." or "fem, n, sg". A lone "n" is a noun.
func (g *grammar) read(labels string) {
	for label := range strings.FieldsFuncSeq(strings.ToLower(labels), func(r rune) bool { return !unicode.IsLetter(r) }) {
		switch label {
		case "m", "masc", "masculine":
			g.gender = cmp.Or(g.gender, "Masc")
		case "f", "fem", "feminine":
			g.gender = cmp.Or(g.gender, "Fem")
		case "nt", "neut", "neuter":
			g.gender = cmp.Or(g.gender, "Neut")
		case "pl", "plural":
			g.plural = true
		default:
			g.pos = cmp.Or(g.pos, partOfSpeech(label))
		}
	}
	if g.pos == "" && (g.gender != "" || g.plural) {
		g.pos = "NOUN"
	}
}

func partOfSpeech(label string) string {
	switch label {
	case "n", "noun":
		return "NOUN"
	case "pn", "propn", "name":
		return "PROPN"
	case "v", "vt", "vi", "vr", "vti", "verb":
		return "VERB"
	case "adj", "adjective":
		return "ADJ"
	case "adv", "adverb":
		return "ADV"
	case "prp", "prep", "preposition", "postposition", "adp":
		return "ADP"
	case "pron", "ppron", "pronoun":
		return "PRON"
	case "art", "article", "det", "determiner":
		return "DET"
	case "conj", "conjunction", "cconj":
		return "CCONJ"
	case "num", "numeral":
		return "NUM"
	case "int", "interj", "interjection", "intj":
		return "INTJ"
	case "partikel", "particle", "part":
		return "PART"
	case "aux", "sconj":
		return strings.ToUpper(label)
	}
	return ""
}

// A synonym is one of the words or phrases that an article lists side by side.
type synonym struct {
	grammar
	text    string
	lemma   string
	marked  bool
	braces  string // what stood in {} or <>
	remark  string // what stood in the last ()
	governs string // the preposition that stood before a placeholder
	subject bool   // a personal pronoun stood before it, as before a finite verb
	example bool
}

const (
	openers = "([{<"
	closers = ")]}>"
)

// closing returns the place of the bracket that closes the one at s[0], or -1.
func closing(s string) int {
	closer, depth := closers[strings.IndexByte(openers, s[0])], 0
	for i := range len(s) {
		switch s[i] {
		case s[0]:
			depth++
		case closer:
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// maxSynonyms bounds the pairs that one line can make.
const maxSynonyms = 24

// splitSynonyms cuts a text at a separator outside brackets, and takes the brackets out.
// Labels stand between labelBracket and its partner. It fails on a bracket that is left open.
func splitSynonyms(s string, separator, labelBracket byte) (synonyms []synonym, ok bool) {
	const mostLessThan = 24 // each costs a search to the end of the text
	var current synonym
	lessThan := 0
	plain := make([]byte, 0, 64)
	for i := 0; i <= len(s) && len(synonyms) < maxSynonyms; i++ {
		if i == len(s) || s[i] == separator {
			if current.setText(string(plain)); current.text != "" {
				synonyms = append(synonyms, current)
			}
			current, plain = synonym{}, plain[:0]
			continue
		}
		if c := s[i]; c != '(' && c != '[' && c != '{' && c != '<' {
			if labelBracket != '<' || current.braces == "" { // FreeDict puts abbreviations after the label
				plain = append(plain, c)
			}
			continue
		}
		end := closing(s[i:])
		if end < 0 && s[i] == '<' && lessThan < mostLessThan {
			current.example = true
			lessThan++
			continue
		} else if end < 0 {
			return nil, false
		}
		switch inside := s[i+1 : i+end]; s[i] {
		case labelBracket:
			current.braces = cmp.Or(current.braces, inside)
		case '[':
			current.marked = true
		case '(':
			current.remark = inside
		}
		i += end
	}
	return synonyms, true
}

// plainLetter replaces what only typography tells apart.
func plainLetter(r rune) rune {
	switch r {
	case '’':
		return '\''
	case '‐', '‑':
		return '-'
	}
	return r
}

// longestExclamation is the most words in a sentence that is still worth an entry: a greeting.
const longestExclamation = 3

// setText sets the text, without placeholders, abbreviations between slashes and ~references.
func (s *synonym) setText(text string) {
	words := strings.Fields(strings.ReplaceAll(strings.Map(plainLetter, text), "ĳ", "ij"))
	kept := words[:0]
	for _, word := range words {
		switch last := len(kept) - 1; {
		case isPlaceholder(word):
			if last >= 0 && isPreposition(kept[last]) {
				s.governs = kept[last]
			}
		case word[0] == '~', len(word) > 2 && word[0] == '/' && word[len(word)-1] == '/':
		default:
			s.example = s.example || strings.ContainsAny(word, "…\"„“") || strings.Contains(word, "...") || word[0] == '/'
			kept = append(kept, word)
		}
	}
	if len(kept) > 1 && strings.Contains(kept[0], "/") && isSubject(kept[0]) {
		kept, s.subject = kept[1:], true
	}
	s.text = strings.Join(kept, " ")
	if bare := strings.TrimRight(s.text, ".!?"); bare != s.text && (len(kept) > 1 || !strings.HasSuffix(s.text, ".")) {
		if s.example = s.example || len(kept) > longestExclamation || strings.HasSuffix(s.text, "."); !s.example {
			s.text = bare
		}
	}
}

func isPlaceholder(word string) bool {
	word, _, _ = strings.Cut(word, "/")
	switch strings.TrimSuffix(word, ",") {
	case "etw.", "jd.", "jdn.", "jdm.", "jds.", "jmd.", "jmdn.", "jmdm.", "sb.", "sth.", "sb.'s", "sth.'s":
		return true
	}
	return false
}

func isPreposition(word string) bool {
	word, _, _ = strings.Cut(word, "/")
	switch word {
	case "an", "auf", "aus", "bei", "durch", "für", "gegen", "in", "mit", "nach", "über", "um", "unter", "von", "vor", "zu",
		"about", "against", "at", "by", "for", "from", "into", "of", "on", "to", "upon", "with":
		return true
	}
	return false
}

func isSubject(word string) bool {
	word, _, _ = strings.Cut(word, "/")
	switch word {
	case "ich", "du", "er", "sie", "es", "wir", "ihr", "I", "you", "he", "she", "it", "we", "they":
		return true
	}
	return false
}

func without(text, word string) string {
	words := strings.Fields(text)
	if i := slices.Index(words, word); i >= 0 && len(words) > 1 {
		return strings.Join(slices.Delete(words, i, i+1), " ")
	}
	return text
}

// firstAlternatives reduces "go by bus/train" to "go by bus".
func firstAlternatives(text string) string {
	if !strings.Contains(text, "/") {
		return text
	}
	words := strings.Fields(text)
	for i, word := range words {
		words[i], _, _ = strings.Cut(word, "/")
	}
	return strings.Join(words, " ")
}

// pair appends the entries for each source with each target.
func pair(entries []Entry, sources, targets []synonym) []Entry {
	for i, source := range sources {
		for j, target := range targets {
			e := Entry{
				Source: Wording{source.text, source.gender, source.lemma}, Target: Wording{target.text, target.gender, target.lemma},
				POS: cmp.Or(source.pos, target.pos), Rank: i + j, Marked: source.marked || target.marked,
				Example: source.example || target.example || strings.Contains(source.text, "/"),
			}
			if !e.Example {
				e.Target.Text = firstAlternatives(target.text)
			}
			if e.POS == "VERB" {
				entries = appendVerb(entries, e, source.governs, target.governs)
			} else {
				entries = append(entries, e)
			}
		}
	}
	return entries
}

// appendVerb makes of "auf etw. warten" and "to wait for sth." the entries "warten", "wait" and
// "warten auf", "wait for". A reflexive verb is also entered without its pronoun, from which
// a sentence parts it.
func appendVerb(entries []Entry, e Entry, sourceGoverns, targetGoverns string) []Entry {
	e.Source.Text, e.Target.Text = strings.TrimPrefix(e.Source.Text, "to "), strings.TrimPrefix(e.Target.Text, "to ")
	if sourceGoverns != "" && !e.Example {
		e.Source.Text = without(e.Source.Text, sourceGoverns)
		governing := e
		governing.Source.Text += " " + sourceGoverns
		governing.Rank++
		entries = append(entries, governing)
		e.Target.Text = without(e.Target.Text, firstAlternatives(targetGoverns))
	}
	entries = append(entries, e)
	if verb, ok := strings.CutPrefix(e.Source.Text, "sich "); ok && !strings.Contains(verb, " ") {
		e.Source.Text, e.Rank = verb, e.Rank+1
		entries = append(entries, e)
	}
	return entries
}

// resemblance returns the length of the longest run of letters that two words share, if
// umlauts are ignored.
func resemblance(a, b string) (longest int) {
	const longestWord = 64
	fold := func(word string) []rune {
		letters := []rune(strings.ToLower(word))
		for i, r := range letters {
			if at := strings.IndexRune("äöü", r); at >= 0 {
				letters[i] = rune("aou"[at/2])
			}
		}
		return letters[:min(len(letters), longestWord)]
	}
	x, y := fold(a), fold(b)
	var runs [longestWord + 1]int
	for _, r := range x {
		for j := len(y); j > 0; j-- {
			if runs[j] = 0; y[j-1] == r {
				runs[j] = runs[j-1] + 1
				longest = max(longest, runs[j])
			}
		}
	}
	return longest
}

// inflects reports whether a form has all of a lemma but an ending.
func inflects(form, lemma string) bool {
	const longestEnding = 3
	length := utf8.RuneCountInString(lemma)
	return resemblance(form, lemma) >= max(length-longestEnding, min(length, 3)) && utf8.RuneCountInString(form) <= length+longestEnding+1
}
