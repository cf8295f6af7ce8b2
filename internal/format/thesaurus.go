package format

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"regexp"
)

// A Concept is one meaning in a thesaurus.
type Concept struct {
	// ID is the name by which other concepts point to it, if the format has any.
	ID string
	// Words are synonyms. Near ones are broader, or otherwise akin to them.
	Words, Near []string
	// Broader has the IDs of the concepts directly above.
	Broader []string
	// Category is the number of its WordNet lexicographer file, as written, or "".
	Category string
}

// A Thesaurus is a file or a folder whose format has been recognised.
type Thesaurus struct {
	// Format is "WordNet" or "MyThes".
	Format string
	// Language is the tag that the format or the file's name implies, or "".
	Language string
	Concepts iter.Seq2[Concept, error]
}

// ErrNotThesaurus is the cause when a file is in none of the formats of a thesaurus.
var ErrNotThesaurus = errors.New("it is not a thesaurus in a known format")

// OpenThesaurus recognises a WordNet folder, one of its data files, or a MyThes file.
// Only a MyThes file says which encoding it is in, and that wins over the option.
func OpenThesaurus(path string, o Options) (Thesaurus, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return openWordNetFolder(path, o)
	} else if path == "-" || err == nil && !info.Mode().IsRegular() {
		return Thesaurus{}, &Error{File: path, Cause: errors.New("a thesaurus cannot be read from a pipe"), Remedy: "save it as a file first"}
	}
	// The lines looked at are ASCII in all that matters, and any byte is valid Latin-1.
	var head []string
	for line, err := range Lines(path, Options{Encoding: "iso-8859-1"}) {
		if errors.Is(err, errForeign) || errors.Is(err, errNotText) { // it may be a workbook, or a table in UTF-16
			break
		} else if err != nil && len(head) == 0 {
			return Thesaurus{}, err
		}
		if isWordNetNotice(line) {
			continue
		}
		if head = append(head, line); len(head) == 2 {
			break
		}
	}
	switch {
	case len(head) > 0 && regexp.MustCompile(`^\d{8} \d\d [nvasr] `).MatchString(head[0]):
		return Thesaurus{Format: "WordNet", Language: "en", Concepts: wordNet([]string{path}, o)}, nil
	case len(head) == 2 && regexp.MustCompile(`^\s*[\w-]+\s*\n.*\|\s*\d+\s*$`).MatchString(head[0]+"\n"+head[1]):
		return Thesaurus{Format: "MyThes", Language: myThesLanguage(filepath.Base(path)), Concepts: myThes(path, head[0], o)}, nil
	}
	return Thesaurus{}, &Error{File: path, Cause: ErrNotThesaurus, Remedy: "name a MyThes .dat file, or the folder that has WordNet's data.noun"}
}
