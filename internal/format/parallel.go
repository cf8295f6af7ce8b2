package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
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
	defer sourceInput.Close()
	targetInput, err := openInput(targetPath)
	if err != nil {
		return err
	}
	defer targetInput.Close()
	watch(o.Progress, sourceInput, targetInput)
	return readSides(sourceInput, targetInput, o, yield)
}

func readSides(sourceInput, targetInput *input, o Options, yield func(Record, error) bool) error {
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
			if !yield(Record{Source: unfoldLine(source.text), Target: unfoldLine(target.text), Line: source.number}, nil) {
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

// parallelNames returns the languages and paths of the parallel text of which path may
// be a side: one named as by OPUS, like corpus.de-en.de, or with --from and --to, like
// corpus.de. Without any the paths are "".
func parallelNames(path string, o Options) (tags, paths [2]string) {
	stem := withoutPacking(path)
	packing, side := path[len(stem):], filepath.Ext(stem)
	stem, side = strings.TrimSuffix(stem, side), strings.TrimPrefix(side, ".")
	tags[0], tags[1], _ = strings.Cut(strings.TrimPrefix(filepath.Ext(stem), "."), "-")
	if tags[1] == "" || side != tags[0] && side != tags[1] {
		tags = [2]string{o.From, o.To}
	}
	if side == "" || side != tags[0] && side != tags[1] || tags[0] == tags[1] {
		return tags, paths
	}
	return tags, [2]string{stem + "." + tags[0] + packing, stem + "." + tags[1] + packing}
}

// What would break a line of a parallel text is written as its picture from Unicode,
// such as ␊. A picture that is text has the picture of the escape character before it.
const (
	linePictures = "␊␍␀␛"
	lineBreakers = "\n\r\x00"
	pictureBase  = '␀'
	pictureQuote = '␛'
)

func foldLine(text string) string {
	var b strings.Builder
	for i, r := range text {
		switch {
		case strings.ContainsRune(lineBreakers, r):
			r += pictureBase
		case strings.ContainsRune(linePictures, r), i == 0 && r == '\ufeff':
			b.WriteRune(pictureQuote)
		}
		b.WriteRune(r)
	}
	return b.String()
}

func unfoldLine(line string) string {
	if !strings.Contains(line, linePictures[:2]) { // the bytes with which all pictures start
		return line
	}
	quoted := false
	return strings.Map(func(r rune) rune {
		switch {
		case quoted:
			quoted = false
		case r == pictureQuote:
			quoted = true
			return -1
		case strings.ContainsRune(linePictures, r):
			return r - pictureBase
		}
		return r
	}, line)
}

type parallelWriter struct{ source, target io.Writer }

// NewParallelWriter returns a writer of two files that have one line for each record.
func NewParallelWriter(source, target io.Writer) Writer { return parallelWriter{source, target} }

func (p parallelWriter) Write(r Record) error {
	_, sourceErr := io.WriteString(p.source, foldLine(r.Source)+"\n")
	_, targetErr := io.WriteString(p.target, foldLine(r.Target)+"\n")
	return cmp.Or(sourceErr, targetErr)
}

func (parallelWriter) Close() error { return nil }
