package format

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

// MosesSeparator parts the fields of a line in Moses' tables.
const MosesSeparator = "|||"

// A MosesEntry is a line of a phrase table or a reordering table. Its words are as the
// file has them, escapes included.
type MosesEntry struct {
	Source, Target []string
	Scores         []float64
}

// MosesTable yields the entries of a table that has so many scores on each line. Any
// further fields, such as the alignment and the counts, are passed over.
func MosesTable(path string, scores int, o Options) iter.Seq2[MosesEntry, error] {
	return func(yield func(MosesEntry, error) bool) {
		number := 0
		for line, err := range Lines(path, o) {
			if number++; err == nil && strings.TrimSpace(line) == "" {
				continue
			}
			var entry MosesEntry
			if err == nil {
				if entry, err = parseMosesEntry(line, scores); err != nil {
					err = &Error{File: path, Line: number, Cause: err, Remedy: "check that it is the text table that moses.ini means"}
				}
			}
			if !yield(entry, err) || err != nil {
				return
			}
		}
	}
}

func parseMosesEntry(line string, scores int) (MosesEntry, error) {
	fields := strings.SplitN(line, MosesSeparator, 4)
	if len(fields) < 3 {
		return MosesEntry{}, errors.New("the line is not source ||| target ||| scores")
	}
	entry := MosesEntry{Source: MosesWords(fields[0]), Target: MosesWords(fields[1]), Scores: make([]float64, 0, scores)}
	if len(entry.Source) == 0 {
		return MosesEntry{}, errors.New("the source phrase is empty")
	}
	for field := range strings.FieldsSeq(fields[2]) {
		score, err := strconv.ParseFloat(field, 64)
		if err != nil || !(score >= 0) || math.IsInf(score, 0) {
			return MosesEntry{}, fmt.Errorf("%.40q is no probability", field)
		}
		entry.Scores = append(entry.Scores, score)
	}
	if len(entry.Scores) != scores {
		return MosesEntry{}, fmt.Errorf("the line has %d scores, and num-features is %d", len(entry.Scores), scores)
	}
	return entry, nil
}

// MosesWords splits tokenised text. As in Moses, a no-break space is part of a word.
func MosesWords(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' })
}

var (
	mosesEscaper   = strings.NewReplacer("&", "&amp;", "|", "&#124;", "<", "&lt;", ">", "&gt;", "'", "&apos;", `"`, "&quot;", "[", "&#91;", "]", "&#93;")
	mosesUnescaper = strings.NewReplacer("&amp;", "&", "&#124;", "|", "&lt;", "<", "&gt;", ">", "&apos;", "'", "&quot;", `"`, "&#91;", "[", "&#93;", "]",
		"&bar;", "|", "&bra;", "[", "&ket;", "]") // the spelling of older versions
)

// EscapeMoses returns a word as Moses' tokeniser would write it.
func EscapeMoses(word string) string { return mosesEscaper.Replace(word) }

// UnescapeMoses undoes EscapeMoses.
func UnescapeMoses(word string) string {
	if !strings.Contains(word, "&") {
		return word
	}
	return mosesUnescaper.Replace(word)
}
