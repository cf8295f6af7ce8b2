package format

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/language"
)

// An Entry is a word or a phrase of a bilingual dictionary, with one of its translations.
type Entry struct {
	Source, Target Wording
	POS            string // a tag of Universal Dependencies, or ""
	// Rank is 0 for the first words of an article on both sides, and grows with each synonym.
	Rank int
	// Marked says that it belongs to one field, region or register.
	Marked bool
	// Example says that it shows words in use, and is not fit to be looked up.
	Example bool
	Line    int
	// Skip, if set, is why the line cannot be read. Only Line is then set besides.
	Skip string
}

// A Wording is one side of an entry.
type Wording struct {
	Text   string
	Gender string // Masc, Fem, Neut or ""
	Lemma  string // the text that it is an inflected form of, or ""
}

// A Dictionary is a bilingual dictionary whose format has been recognised.
type Dictionary struct {
	// Name is that of its file, without what tells the files of one dictionary apart.
	Name string
	// Format is "dictd", "Ding" or "table".
	Format string
	// From and To are the languages of the two sides, if the file or its name tells them.
	From, To string
	// Ordered says that the file gives a word's translations in order of preference.
	Ordered bool
	Entries iter.Seq2[Entry, error]
}

// OpenDictionary recognises either file of a dictd database, a Ding file, or a table.
func OpenDictionary(path string, o Options) (Dictionary, error) {
	if info, err := os.Stat(path); path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return Dictionary{}, &Error{File: path, Cause: errors.New("a dictionary cannot be read from a pipe"), Remedy: "save it as a file first"}
	}
	d := Dictionary{Name: strings.TrimSuffix(filepath.Base(path), ".gz")}
	d.From, d.To = languagesInName(d.Name)
	if stem, ok := dictdStem(path); ok {
		d.Name, d.Format, d.Entries = filepath.Base(stem), "dictd", dictd(stem, o)
		return d, nil
	}
	if f, _ := ForPath(path); f.Name == "csv" || f.Name == "xlsx" {
		return openWordTable(d, path, false, o)
	}
	const linesToLookAt = 100
	seen, separated := 0, 0
	for line, err := range Lines(path, Options{Encoding: o.Encoding}) {
		switch {
		case errors.Is(err, errForeign): // it may be a workbook
			return openWordTable(d, path, false, o)
		case err != nil:
			return d, err
		case strings.HasPrefix(line, "#"), line == "":
			continue
		case strings.Contains(line, "::") && !strings.Contains(line, "\t"):
			d.Format, d.Entries = "Ding", ding(path, o)
			return d, nil
		case strings.Contains(line, "\t"):
			return openWordTable(d, path, true, o)
		case strings.ContainsAny(line, ",;"):
			separated++
		}
		if seen++; seen == linesToLookAt {
			break
		}
	}
	if seen > 0 && separated == seen { // prose has commas too, but hardly on every line
		return openWordTable(d, path, false, o)
	}
	return d, &Error{
		File: path, Cause: errors.New("it is neither a dictionary nor a thesaurus in a known format"),
		Remedy: "name a dictd .index file, a Ding file, a table of words and translations, a MyThes .dat file or WordNet's folder",
	}
}

// languagesInName knows the names that FreeDict and Ding give: freedict-deu-eng.index, de-en.txt.
func languagesInName(name string) (from, to string) {
	match := regexp.MustCompile(`^(?:(?:freedict-|fd-)?([a-z]{3})-([a-z]{3})\.(?:index|dict)|(?:.*[-_.])?([a-z]{2})-([a-z]{2})(?:$|\.))`).FindStringSubmatch(name)
	if match == nil {
		return "", ""
	}
	first, firstErr := language.Parse(match[1] + match[3])
	second, secondErr := language.Parse(match[2] + match[4])
	if firstErr != nil || secondErr != nil {
		return "", ""
	}
	return first.String(), second.String()
}

// longestArticle bounds a line of Ding and an article of dictd, in bytes, since the parts of
// one are compared with each other. The longest in the German dictionaries has 10 kB.
const longestArticle = 64 << 10

const articleTooLong = "article too long"

func unreadable(reason string) []Entry { return []Entry{{Skip: reason}} }

func yieldEntries(entries []Entry, line int, yield func(Entry, error) bool) bool {
	for _, e := range entries {
		if e.Line = line; !yield(e, nil) {
			return false
		}
	}
	return true
}
