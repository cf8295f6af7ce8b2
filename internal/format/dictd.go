package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// dictdStem returns the path of a dictd database without the ending of either of its files.
func dictdStem(path string) (stem string, ok bool) {
	for _, ending := range [...]string{".index", ".dict", ".dict.dz"} {
		if stem, ok = strings.CutSuffix(path, ending); ok {
			break
		}
	}
	return stem, ok
}

// A dictdArticle is a line of the index, which points to a stretch of the text.
type dictdArticle struct{ start, length, line int }

// dictd reads a database as FreeDict lays it out. Lines are counted in the index.
func dictd(stem string, o Options) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		text, err := readDictdText(stem)
		if err != nil {
			yield(Entry{}, err)
			return
		}
		var articles []dictdArticle
		number := 0
		for line, err := range Lines(stem+".index", Options{Encoding: o.Encoding}) {
			if number++; err != nil {
				yield(Entry{}, err)
				return
			}
			if line == "" || strings.HasPrefix(line, "00database") || strings.HasPrefix(line, "00-database") {
				continue
			}
			_, place, _ := strings.Cut(line, "\t")
			start, length, _ := strings.Cut(place, "\t")
			length, _, _ = strings.Cut(length, "\t")
			a := dictdArticle{dictdNumber(start), dictdNumber(length), number}
			if a.start >= 0 && a.length >= 0 && a.start+a.length <= len(text) {
				articles = append(articles, a)
			} else if !yield(Entry{Skip: "no place in the text", Line: number}, nil) {
				return
			}
		}
		// The index is alphabetical, and has an article once for each of its spellings.
		slices.SortFunc(articles, func(a, b dictdArticle) int { return cmp.Or(a.start-b.start, a.line-b.line) })
		end := 0 // of the last article that was read
		for i, a := range slices.CompactFunc(articles, func(a, b dictdArticle) bool { return a.start == b.start }) {
			if o.Progress != nil && i%4096 == 0 {
				o.Progress(int64(a.start), int64(len(text)))
			}
			// An index that points into its articles could have the text read without end.
			entries := unreadable("within another article")
			if a.start >= end {
				end = a.start + a.length
				entries = dictdEntries(text[a.start:end])
			}
			if !yieldEntries(entries, a.line, yield) {
				return
			}
		}
	}
}

// readDictdText reads the whole text: dictzip is gzip with a table that only a server needs.
func readDictdText(stem string) (string, error) {
	if _, err := os.Stat(stem + ".index"); err != nil {
		return "", fileError(stem+".index", err)
	}
	path := stem + ".dict"
	if _, err := os.Stat(path); err != nil {
		if _, err := os.Stat(path + ".dz"); err != nil {
			return "", &Error{File: stem + ".index", Cause: errors.New("its text is missing"), Remedy: fmt.Sprintf("put %s or %[1]s.dz beside it", path)}
		}
		path += ".dz"
	}
	file, err := Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var text strings.Builder
	if _, err := io.Copy(&text, file); err != nil {
		return "", readError(path, 0, err)
	}
	return text.String(), nil
}

// dictdNumber reads a number in base 64, or returns -1.
func dictdNumber(s string) (n int) {
	const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	if s == "" || len(s) > 6 {
		return -1
	}
	for i := range len(s) {
		digit := strings.IndexByte(digits, s[i])
		if digit < 0 {
			return -1
		}
		n = n<<6 | digit
	}
	return n
}

// dictdEntries reads an article. Its first line has the headword, its sound between slashes
// and its labels. The translations are on the next line, or on numbered ones. An unnumbered
// line after those is a definition, and an indented one a note, an example or a reference.
func dictdEntries(article string) (entries []Entry) {
	if len(article) > longestArticle {
		return unreadable(articleTooLong)
	}
	if !utf8.ValidString(article) {
		return unreadable("not UTF-8")
	}
	first, body, _ := strings.Cut(article, "\n")
	headwords := dictdHeadwords(first)
	if len(headwords) == 0 {
		return unreadable("no headword")
	}
	var targets []synonym
	var examples []Entry
	for line := range strings.Lines(body) {
		trimmed := strings.TrimSpace(line)
		number, sense, numbered := strings.Cut(trimmed, ". ")
		numbered = numbered && number != "" && strings.TrimFunc(number, unicode.IsDigit) == ""
		switch {
		case strings.HasPrefix(trimmed, "see: {"):
			headwords[0].findLemma(trimmed)
		case strings.HasPrefix(line, "  ") && strings.HasPrefix(trimmed, `"`):
			if source, target, ok := strings.Cut(trimmed[1:], `"  - `); ok {
				examples = append(examples, Entry{Source: Wording{Text: source}, Target: Wording{Text: target}, Example: true})
			}
		case strings.HasPrefix(trimmed, "Note:"), strings.HasPrefix(trimmed, "Synonym"), strings.HasPrefix(trimmed, "Antonym"):
		case numbered:
			targets = append(targets, dictdTranslations(sense, headwords[0])...)
		case len(targets) == 0:
			targets = dictdTranslations(trimmed, headwords[0])
		}
	}
	if len(targets) == 0 {
		return unreadable("no translation")
	}
	return append(pair(nil, headwords, targets), examples...)
}

func dictdHeadwords(line string) []synonym {
	var labels grammar
	if start := strings.LastIndexByte(line, '<'); start > 0 && strings.HasSuffix(strings.TrimSpace(line), ">") {
		labels.read(line[start:])
		line = line[:start]
	}
	// What follows the sound is grammar or an abbreviation. A slash before a space parts alternatives.
	for i := 0; i+2 < len(line); i++ {
		if line[i] == ' ' && line[i+1] == '/' && line[i+2] != ' ' {
			line = line[:i]
		}
	}
	headwords, _ := splitSynonyms(line, ';', '<')
	for i := range headwords {
		headwords[i].grammar = labels
	}
	return headwords
}

func dictdTranslations(line string, headword synonym) []synonym {
	separator := byte(',')
	if headword.example {
		separator = ';' // a sentence has commas of its own
	}
	targets, _ := splitSynonyms(line, separator, '<')
	for i := range targets {
		targets[i].read(targets[i].braces)
		targets[i].marked = targets[i].marked || line[0] == '['
	}
	// Abbreviations come with their sound, as in "number <n>No., /nˈoː/".
	return slices.DeleteFunc(targets, func(t synonym) bool { return t.text[0] == '/' })
}

// findLemma looks among an article's references for the word that its headword is a form of.
// Only a plural or a word with no label may be one.
func (s *synonym) findLemma(references string) {
	if s.lemma != "" || s.pos != "" && !s.plural || strings.Contains(s.text, " ") {
		return
	}
	for reference := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(references, "see: {"), "}"), "}, {") {
		var lemma synonym
		if lemma.setText(reference); lemma.text != "" && !strings.Contains(lemma.text, " ") && inflects(s.text, lemma.text) {
			s.lemma = lemma.text
			return
		}
	}
}
