package format

import (
	"errors"
	"fmt"
	"iter"
	"strings"
)

// Parallel yields the pairs of two files whose lines translate each other, empty ones
// included. Unequal lengths show only at the end, so a caller must be able to undo
// what it did with the pairs before the error. Blank lines at the end of the longer
// file do not count.
func Parallel(source, target string, o Options) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		if err := readParallel(source, target, o, yield); err != nil {
			yield(Record{}, err)
		}
	}
}

func readParallel(sourcePath, targetPath string, o Options, yield func(Record, error) bool) error {
	if sourcePath == "-" && targetPath == "-" {
		return &Error{File: "standard input", Cause: errors.New("it cannot be both sides of a parallel text"), Remedy: "give at least one side as a file"}
	}
	sourceInput, err := openInput(sourcePath)
	if err != nil {
		return err
	}
	defer sourceInput.close()
	targetInput, err := openInput(targetPath)
	if err != nil {
		return err
	}
	defer targetInput.close()
	watch(o.Progress, sourceInput, targetInput)
	source, target := newLineReader(sourceInput, o.Encoding), newLineReader(targetInput, o.Encoding)

	surplus := false // text was found beyond the end of the other file
	for {
		hasSource, hasTarget := source.next(), target.next()
		switch {
		case source.err != nil:
			return source.err
		case target.err != nil:
			return target.err
		case hasSource && hasTarget:
			if !yield(Record{Source: source.text, Target: target.text, Line: source.number}, nil) {
				return nil
			}
		case hasSource:
			surplus = surplus || strings.TrimSpace(source.text) != ""
		case hasTarget:
			surplus = surplus || strings.TrimSpace(target.text) != ""
		case surplus:
			return &Error{
				File:   source.name,
				Cause:  fmt.Errorf("it has %s, but %s has %s", countLines(source.number), target.name, countLines(target.number)),
				Remedy: "parallel files need one translation for each line, so look for a missing or split line",
			}
		default:
			return nil
		}
	}
}

func countLines(n int) string {
	if n == 1 {
		return "1 line"
	}
	return fmt.Sprintf("%d lines", n)
}
