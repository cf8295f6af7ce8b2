package format

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// myThesLanguage returns the language in a name such as th_de_DE_v2.dat, or "".
func myThesLanguage(name string) string {
	if found := regexp.MustCompile(`^th(?:es)?_([a-z]{2,3})[_.-]`).FindStringSubmatch(name); found != nil {
		return found[1]
	}
	return ""
}

// myThes yields the meanings in a MyThes file, the thesaurus of LibreOffice. Its first
// line names its encoding. Then each headword has a line "word|n", and n lines of the
// form "part of speech|synonym|synonym".
func myThes(path, encoding string, o Options) iter.Seq2[Concept, error] {
	// The format has names of its own for two code pages.
	o.Encoding = strings.NewReplacer("microsoft-", "", "tis620-2533", "tis-620").Replace(strings.ToLower(strings.TrimSpace(encoding)))
	return func(yield func(Concept, error) bool) {
		fail := func(line int, cause error) {
			yield(Concept{}, &Error{File: path, Line: line, Cause: cause, Remedy: "correct the file, or install it again"})
		}
		var headword string
		number, headLine, left := 0, 0, 0
		for line, err := range Lines(path, o) {
			switch number++; {
			case err != nil:
				yield(Concept{}, declaredEncodingError(err))
				return
			case number == 1 || left == 0 && strings.TrimSpace(line) == "":
			case left == 0:
				if headword, left, err = parseHeadword(line); err != nil {
					fail(number, err)
					return
				}
				headLine = number
			case !isMeaning(line):
				fail(number, fmt.Errorf("a meaning of %q should follow, with | before each synonym", headword))
				return
			default:
				if left--; !yield(parseMeaning(headword, line), nil) {
					return
				}
			}
		}
		if left > 0 {
			fail(headLine, fmt.Errorf("the file ends before all the meanings of %q", headword))
		}
	}
}

// declaredEncodingError points to the first line, where other files have an option.
func declaredEncodingError(err error) error {
	if e, ok := errors.AsType[*Error](err); ok && (errors.Is(err, errEncoding) || errors.Is(err, errUnknownEncoding)) {
		e.Line, e.Remedy = max(e.Line, 1), "put the file's true encoding on its first line, such as UTF-8 or ISO8859-1"
	}
	return err
}

func parseHeadword(line string) (word string, meanings int, err error) {
	word, count, _ := strings.Cut(line, "|")
	if meanings, err = strconv.Atoi(strings.TrimSpace(count)); err != nil || meanings < 0 {
		return "", 0, errors.New("a headword should stand here, with | and the number of its meanings")
	}
	word, _ = cutRemarks(word)
	return word, meanings, nil
}

// isMeaning tells a meaning from the next headword, which comes early if a count is
// wrong. A number may be a synonym too, but then "-" or brackets stand before it.
func isMeaning(line string) bool {
	part, entries, found := strings.Cut(line, "|")
	_, err := strconv.Atoi(entries)
	return found && (err != nil || part == "" || part == "-" || part[0] == '(')
}

// The remarks by which the English, German and French files mark what is no synonym.
var (
	nearRemarks     = [...]string{"generic term", "similar term", "related term", "Oberbegriff", "Unterbegriff", "générique"}
	oppositeRemarks = [...]string{"antonym", "Antonym", "Gegenwort", "antonyme"}
)

func parseMeaning(headword, line string) Concept {
	meaning := Concept{Words: []string{headword}}
	_, entries, _ := strings.Cut(line, "|")
	for entry := range strings.SplitSeq(entries, "|") {
		word, remarks := cutRemarks(entry)
		switch {
		case word == "" || slices.ContainsFunc(remarks, func(r string) bool { return slices.Contains(oppositeRemarks[:], r) }):
		case slices.ContainsFunc(remarks, func(r string) bool { return slices.Contains(nearRemarks[:], r) }):
			meaning.Near = append(meaning.Near, word)
		default:
			meaning.Words = append(meaning.Words, word)
		}
	}
	return meaning
}

// cutRemarks takes out what stands in brackets: "(sich) freuen (ugs.)" is "freuen".
func cutRemarks(entry string) (word string, remarks []string) {
	var kept []byte
	for {
		before, rest, _ := strings.Cut(entry, "(")
		remark, after, closed := strings.Cut(rest, ")")
		if !closed {
			return strings.TrimSpace(string(kept) + entry), remarks
		}
		kept, remarks, entry = append(kept, before...), append(remarks, remark), after
	}
}
