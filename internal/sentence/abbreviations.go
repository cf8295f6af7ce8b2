package sentence

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Abbreviations is what has been learned about the full stops of a language. The zero
// value goes by the shapes of words alone. It is safe for concurrent use.
type Abbreviations struct {
	words    map[string]bool // in lower case, without the stop; false for one that surely is none
	ordinals bool            // a stop after a small number makes it an ordinal, as in German
}

const (
	longestAbbreviation = 8 // in characters; longer words are rare enough to mislead
	leastEvidence       = 2 // one occurrence may be a slip
	// stopsPerBare lets an abbreviation lack its stop now and then.
	stopsPerBare = 3
	// anyNumber is the key under which small numbers are counted together.
	anyNumber = "0"
)

// A Learner finds abbreviations in segments that people have cut. An abbreviation is
// a short word that nearly always has a stop, and mostly inside a segment, where few
// sentences end. The zero value is ready for use.
type Learner struct {
	words map[string]*evidence
}

type evidence struct {
	bare   int // with no stop
	inside int // with a stop, and more text after it
	final  int // with the stop that ends the segment
}

// Add takes note of one segment.
func (l *Learner) Add(segment string) {
	var pending *evidence // of the last word, if it had a stop
	first := true
	for field := range strings.FieldsSeq(segment) {
		if pending != nil {
			pending.inside++
		}
		word := strings.TrimRightFunc(strings.TrimLeftFunc(field, isOpening), func(r rune) bool { return r != '.' && unicode.IsPunct(r) })
		word, stopped := strings.CutSuffix(word, ".")
		numbersItem := first && isSmallNumber(word) // of a list, so its stop says nothing
		pending, first = nil, false
		if !numbersItem {
			pending = l.evidenceFor(word)
		}
		if pending != nil && !stopped {
			pending.bare++
			pending = nil
		}
	}
	if pending != nil {
		pending.final++
	}
}

// evidenceFor returns nil for what cannot be an abbreviation.
func (l *Learner) evidenceFor(word string) *evidence {
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case isSmallNumber(word):
		word = anyNumber
	case !unicode.IsLetter(first) || strings.HasSuffix(word, ".") || utf8.RuneCountInString(word) > longestAbbreviation:
		return nil
	}
	word = strings.ToLower(word)
	if l.words == nil {
		l.words = map[string]*evidence{}
	}
	e := l.words[word]
	if e == nil {
		e = new(evidence)
		l.words[strings.Clone(word)] = e
	}
	return e
}

// Abbreviations returns what the segments so far have shown.
func (l *Learner) Abbreviations() Abbreviations {
	a := Abbreviations{words: map[string]bool{}}
	for word, e := range l.words {
		inside := e.inside >= leastEvidence && e.inside > e.final
		switch {
		case word == anyNumber:
			a.ordinals = inside
		case inside && e.inside+e.final >= stopsPerBare*e.bare:
			a.words[word] = true
		case e.bare >= leastEvidence && e.final >= leastEvidence && e.final > e.inside:
			a.words[word] = false
		}
	}
	return a
}
