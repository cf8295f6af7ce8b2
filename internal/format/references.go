package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// ReadReferences returns, for each sentence of a test set, its references from all
// the files. A file has one reference on each line or, if its name ends in .jsonl
// before any .gz or .zst, one JSON array of them.
func ReadReferences(paths []string, o Options) ([][]string, error) {
	var references [][]string
	for i, path := range paths {
		more, err := readReferenceFile(path, o)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			references = more
			continue
		}
		if err := SameLength(path, len(more), paths[0], len(references)); err != nil {
			return nil, err
		}
		for sentence := range references {
			references[sentence] = append(references[sentence], more[sentence]...)
		}
	}
	return references, nil
}

// SameLength returns an error unless two files of a test set have equally many
// lines. Blank ones count, even at the end: a system may have had no answer.
func SameLength(path string, lines int, otherPath string, otherLines int) error {
	if lines == otherLines {
		return nil
	}
	return &Error{
		File:   inputName(path),
		Cause:  fmt.Errorf("it has %s, but %s has %s", countLines(lines), inputName(otherPath), countLines(otherLines)),
		Remedy: "each file needs one line for each source sentence, even if that line is empty",
	}
}

func readReferenceFile(path string, o Options) ([][]string, error) {
	arrays := extension(path) == ".jsonl"
	var references [][]string
	for line, err := range Lines(path, o) {
		if err != nil {
			return nil, err
		}
		texts := []string{line}
		if arrays {
			if texts, err = parseReferences(line); err != nil {
				return nil, &Error{File: path, Line: len(references) + 1, Cause: err, Remedy: `write each line like ["one translation", "another"]`}
			}
		}
		references = append(references, texts)
	}
	if len(references) == 0 {
		return nil, &Error{File: inputName(path), Cause: errors.New("it is empty"), Remedy: "give a file with one reference translation on each line"}
	}
	return references, nil
}

func parseReferences(line string) ([]string, error) {
	var array []*string // pointers, or null would pass for an empty text
	if err := json.Unmarshal([]byte(line), &array); err != nil || slices.Contains(array, nil) {
		return nil, errors.New("the line is not a JSON array of strings")
	}
	if len(array) == 0 {
		return nil, errors.New("the line has no reference")
	}
	texts := make([]string, len(array))
	for i, text := range array {
		texts[i] = *text
	}
	return texts, nil
}
