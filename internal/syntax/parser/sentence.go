package parser

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A sentence holds what features ask about each word. Words count from 1. Place 0 stands for
// no word, and so do the places after the last, as far as features look ahead.
type sentence []token

const lookahead = 4

func (s sentence) words() int { return len(s) - 1 - lookahead }

// A token is a word as values for learn.Hash.
type token struct {
	form     uint64 // the ending, if the word is rare
	ending   uint64
	coarse   uint64 // the universal tag from 2, or 1 for any other
	tag      uint64 // the finest tag short of inflection
	inflects uint64 // the universal tag with all features
	caseOf   uint64
	number   uint64
	capital  uint64

	// Clause cues, which reach beyond the stack and the next few words.
	nextVerb   uint64 // the tag of the first verb from here on, before any punctuation
	lastVerb   uint64 // the tag of the last such verb
	laterVerb  uint64 // the tag of the first verb from here on, at any distance
	opener     uint64 // the tag of the first word since punctuation, or of a later complementiser
	formerVerb uint64 // the tag of the last verb or complementiser since punctuation
	pauses     int32  // punctuation marks up to here
	verbs      int32  // verbs up to here

	upos  string
	marks bool // it can mark the role of its head, as a preposition does
}

func (t *token) nominal() bool { return t.upos == "NOUN" || t.upos == "PROPN" || t.upos == "PRON" }

var universalTags = [...]string{
	"NOUN", "PUNCT", "VERB", "PRON", "ADP", "DET", "PROPN", "ADJ", "AUX", "ADV", "CCONJ", "PART", "NUM", "SCONJ", "INTJ", "SYM", "X",
}

// endingLength is enough letters for most inflections and derivations.
const endingLength = 3

func describe(words []Word, forms *vocab.Vocabulary) sentence {
	s := make(sentence, 1+len(words)+lookahead)
	for i := range words {
		s[i+1] = newToken(&words[i], forms)
	}
	s.lookBack(words)
	s.lookAhead(words)
	return s
}

func newToken(w *Word, forms *vocab.Vocabulary) token {
	form := strings.ToLower(w.Form)
	t := token{
		ending: learn.Hash(1, learn.HashText(text.Ending(form, endingLength))),
		coarse: uint64(slices.Index(universalTags[:], w.UPOS) + 2),
		upos:   w.UPOS,
		marks:  w.UPOS == "ADP" || w.UPOS == "SCONJ" || w.UPOS == "PART",
	}
	t.form = t.ending
	if _, known := forms.ID(form); known {
		t.form = learn.HashText(form)
	}
	if first, _ := utf8.DecodeRuneInString(w.Form); unicode.IsUpper(first) {
		t.capital = 1
	}
	t.tag = learn.Hash(learn.HashText(w.UPOS), learn.HashText(w.XPOS))
	t.inflects = learn.Hash(t.coarse, learn.HashText(w.Features))
	for feature := range strings.SplitSeq(w.Features, "|") {
		switch name, value, _ := strings.Cut(feature, "="); name {
		case "Case":
			t.caseOf = learn.HashText(value)
		case "Number":
			t.number = learn.HashText(value)
		case "VerbForm", "PronType":
			if w.XPOS == "" { // native tags usually make these distinctions
				t.tag = learn.Hash(t.tag, learn.HashText(value))
			}
		}
	}
	return t
}

func isVerb(w *Word) bool { return w.UPOS == "VERB" || w.UPOS == "AUX" }

// isPause reports punctuation that may end a clause, which quotes and hyphens seldom do.
func isPause(w *Word) bool {
	return w.UPOS == "PUNCT" && strings.ContainsAny(w.Form, ",;:.!?–—、。，")
}

func (s sentence) lookBack(words []Word) {
	var opener, formerVerb uint64
	var pauses, verbs int32
	for i := range words {
		w, t := &words[i], &s[i+1]
		if opener == 0 || w.UPOS == "SCONJ" {
			opener = t.tag
		}
		t.opener, t.formerVerb = opener, formerVerb
		switch {
		case isPause(w):
			opener, formerVerb = 0, 0
			pauses++
		case isVerb(w):
			formerVerb = t.tag
			verbs++
		case w.UPOS == "SCONJ":
			formerVerb = t.tag
		}
		t.pauses, t.verbs = pauses, verbs
	}
}

func (s sentence) lookAhead(words []Word) {
	var next, last, later uint64
	for i := len(words) - 1; i >= 0; i-- {
		w, t := &words[i], &s[i+1]
		if isVerb(w) {
			next, later = t.tag, t.tag
			if last == 0 {
				last = t.tag
			}
		}
		t.nextVerb, t.lastVerb, t.laterVerb = next, last, later
		if isPause(w) { // the mark itself looks into the stretch that it opens
			next, last = 0, 0
		}
	}
}

// distance groups the lengths of arcs: 1 to 4 apart, then by powers of two up to 32.
func distance(length int) uint64 {
	switch {
	case length < 5:
		return uint64(length)
	case length < 8:
		return 5
	case length < 16:
		return 6
	case length < 32:
		return 7
	}
	return 8
}
