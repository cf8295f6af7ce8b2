package tagger

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/learn"
)

// margin is how many empty words stand at each end of a sentence, so that no clue has to
// check its bounds.
const margin = 2

// A word is what the clues are made from, mostly as hashes.
type word struct {
	form      uint64
	suffixes  [5]uint64 // of one letter, two letters...
	prefixes  [3]uint64
	shape     uint64 // digits, hyphens and the like
	capitals  capitals
	ambiguity uint64 // zero for an unknown word

	pair   int
	upos   string
	bundle uint32
}

type sentence []word

type capitals uint64

const (
	caseless capitals = iota // the whole sentence has none, or nothing else
	lower
	title
	upper
)

func (t *Tagger) describe(forms []string) sentence {
	s := make(sentence, len(forms)+2*margin)
	var seen [upper + 1]bool
	for i, form := range forms {
		w, normal := &s[margin+i], normalise(form)
		w.spell(normal)
		if id, ok := t.words.ID(normal); ok {
			w.ambiguity = t.ambiguity[id]
		}
		w.capitals = capitalsOf(form)
		seen[w.capitals] = true
	}
	if !seen[title] && seen[lower] != seen[upper] {
		s.hideCapitals()
	}
	return s
}

func (s sentence) hideCapitals() {
	for i := range s {
		s[i].capitals = caseless
	}
}

// normalise makes one of all digits, all quotation marks and all dashes.
func normalise(form string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case 'a' <= r && r <= 'z':
			return r
		case unicode.IsDigit(r):
			return '0'
		case strings.ContainsRune("’‘‚´`", r):
			return '\''
		case strings.ContainsRune("“”„«»", r):
			return '"'
		case r == '–' || r == '—':
			return '-'
		}
		return unicode.ToLower(r)
	}, form)
}

func capitalsOf(form string) capitals {
	first, size := utf8.DecodeRuneInString(form)
	switch {
	case unicode.IsLower(first):
		return lower
	case !unicode.IsUpper(first):
		return caseless
	case size == len(form) || strings.ContainsFunc(form, unicode.IsLower):
		return title
	}
	return upper
}

func (w *word) spell(normal string) {
	w.form = learn.HashText(normal)
	start, end := len(normal), 0
	for i := range w.suffixes {
		_, size := utf8.DecodeLastRuneInString(normal[:start])
		start -= size
		w.suffixes[i] = learn.HashText(normal[start:])
	}
	for i := range w.prefixes {
		_, size := utf8.DecodeRuneInString(normal[end:])
		end += size
		w.prefixes[i] = learn.HashText(normal[:end])
	}
	var last rune
	for _, r := range normal {
		if unicode.IsLetter(r) || unicode.IsMark(r) {
			r = 'a'
		}
		if r != last {
			w.shape, last = learn.Hash(w.shape, uint64(r)), r
		}
	}
}
