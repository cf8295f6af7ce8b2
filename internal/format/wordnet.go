package format

import (
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

func openWordNetFolder(folder string, o Options) (Thesaurus, error) {
	var paths []string
	for _, dir := range []string{folder, filepath.Join(folder, "dict")} {
		for _, part := range []string{"noun", "verb", "adj", "adv"} {
			if _, err := os.Stat(filepath.Join(dir, "data."+part)); err == nil {
				paths = append(paths, filepath.Join(dir, "data."+part))
			}
		}
		if len(paths) > 0 {
			return Thesaurus{Format: "WordNet", Language: "en", Concepts: wordNet(paths, o)}, nil
		}
	}
	return Thesaurus{}, &Error{File: folder, Cause: errors.New("it is a folder with none of WordNet's data files"), Remedy: "name a file in it"}
}

// isWordNetNotice reports whether a line is of the licence that opens a data file.
func isWordNetNotice(line string) bool { return strings.HasPrefix(line, "  ") }

// wordNet yields the synsets of WordNet's data files.
func wordNet(paths []string, o Options) iter.Seq2[Concept, error] {
	return func(yield func(Concept, error) bool) {
		for _, path := range paths {
			number := 0
			for line, err := range Lines(path, o) {
				var synset Concept
				if number++; err == nil {
					if line == "" || isWordNetNotice(line) {
						continue
					}
					if synset, err = parseSynset(line); err != nil {
						err = &Error{File: path, Line: number, Cause: err, Remedy: "correct the line, or install WordNet again"}
					}
				}
				if !yield(synset, err) || err != nil {
					return
				}
			}
		}
	}
}

// parseSynset reads: offset, file number, type, a hexadecimal count of words with two
// fields each, a decimal count of pointers with four each, and what is not needed.
func parseSynset(line string) (Concept, error) {
	const header, perWord, perPointer = 3, 2, 4
	line, _, _ = strings.Cut(line, "|")
	fields := strings.Fields(line)
	if len(fields) < header {
		return Concept{}, errors.New("the line does not start with an offset, a file number and a part of speech")
	}
	words, rest, err := countedFields(fields[header:], "words", 16, perWord)
	if err != nil {
		return Concept{}, err
	}
	pointers, _, err := countedFields(rest, "pointers", 10, perPointer)
	if err != nil {
		return Concept{}, err
	}
	synset := Concept{ID: synsetID(fields[0], fields[2]), Category: fields[1]}
	for ; len(words) > 0; words = words[perWord:] {
		word, _, _ := strings.Cut(words[0], "(") // an adjective may be marked for where it stands
		synset.Words = append(synset.Words, strings.ReplaceAll(word, "_", " "))
	}
	for ; len(pointers) > 0; pointers = pointers[perPointer:] {
		// Adjectives have no hypernyms, but satellites gather round a head.
		if symbol := pointers[0]; symbol == "@" || symbol == "@i" || symbol == "&" && fields[2] == "s" {
			synset.Broader = append(synset.Broader, synsetID(pointers[1], pointers[2]))
		}
	}
	return synset, nil
}

// synsetID files a satellite under the adjectives, as pointers do.
func synsetID(offset, part string) string { return offset + strings.Replace(part, "s", "a", 1) }

// countedFields splits off a count, and as many items of the given width.
func countedFields(fields []string, what string, base, width int) (items, rest []string, err error) {
	if len(fields) == 0 {
		return nil, nil, fmt.Errorf("the number of %s is missing", what)
	}
	count, err := strconv.ParseUint(fields[0], base, 16)
	if err != nil {
		return nil, nil, fmt.Errorf("%q is not a number of %s", fields[0], what)
	}
	end := 1 + int(count)*width
	if end > len(fields) {
		return nil, nil, fmt.Errorf("the line has fewer than its %d %s", count, what)
	}
	return fields[1:end], fields[end:], nil
}
