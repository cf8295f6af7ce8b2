package glossary

import (
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// A function word is more common than one word in commonFrom, and seldom ends a phrase:
	// less often than leastClosing.
	commonFrom   = 3000
	leastClosing = 0.06
	// fewestCommon keeps a small memory, where every word is a large share, from having no others.
	fewestCommon = 12
)

type wordKind uint8

const (
	other  wordKind = iota // numbers, placeholders and symbols
	stop                   // a mark that ends a phrase
	hyphen                 // inside a word
	function
	content
)

// A language is what one side of the examples shows about its words.
type language struct {
	words *vocab.Vocabulary
	kinds []wordKind
	// nouns is nil unless the language writes most words with a capital, as German does its nouns.
	nouns []bool
}

func study(corpus *bitext.Corpus, words *vocab.Vocabulary, side func(*bitext.Pair) *bitext.Sentence) *language {
	l := &language{words: words, kinds: make([]wordKind, words.Len())}
	for id := range l.kinds {
		key := words.Word(uint32(id))
		switch bare, left, right := text.SplitKey(key); {
		case bare == "-" && (left || right):
			l.kinds[id] = hyphen
		case text.IsLiteralKey(key):
		case strings.Trim(bare, ".,;:!?)…。、，！？：；）।؟،") == "":
			l.kinds[id] = stop
		case strings.ContainsFunc(bare, unicode.IsLetter):
			l.kinds[id] = content
		}
	}
	tallies, total := make([]struct{ count, closing, capitals int }, len(l.kinds)), 0
	var p bitext.Pair
	for _, segment := range corpus.Segments {
		for i := range segment.Len() {
			segment.Pair(i, &p)
			s := side(&p)
			for j, word := range s.Words {
				t := &tallies[word]
				if t.count, total = t.count+1, total+1; l.closes(s.Words, j+1) {
					t.closing++
				}
				if s.Forms[j]&bitext.Initial == 0 {
					const firstCapital = 1
					t.capitals += 2*int(s.Forms[j]&firstCapital) - 1 // one up with it, one down without
				}
			}
		}
	}
	nouns, balance := make([]bool, len(l.kinds)), 0
	for id, t := range tallies {
		if l.kinds[id] != content {
			continue
		}
		nouns[id], balance = t.capitals > 0, balance+min(1, max(-1, t.capitals))
		bare, _, _ := text.SplitKey(words.Word(uint32(id)))
		// Bytes, not letters: one Chinese character is a content word, and "to" is none.
		if common := t.count >= max(fewestCommon, total/commonFrom); len(bare) == 1 || common && (len(bare) == 2 || float64(t.closing) < leastClosing*float64(t.count)) {
			l.kinds[id] = function
		}
	}
	if balance > 0 {
		l.nouns = nouns
	}
	return l
}

// closes reports whether a phrase ends before a position, at the end of the text or at a mark.
func (l *language) closes(words []uint32, position int) bool {
	return position == len(words) || l.kinds[words[position]] == stop
}

// neighbour returns the content word at a position, or one step further past a hyphen.
func (l *language) neighbour(words []uint32, position, step int) (uint32, bool) {
	for ; position >= 0 && position < len(words); position += step {
		if kind := l.kinds[words[position]]; kind != hyphen {
			return words[position], kind == content
		}
	}
	return 0, false
}

// mayBeTerm reports whether a run has only words and hyphens, and content words at its ends.
func (l *language) mayBeTerm(run []uint32) bool {
	first, last := run[0], run[len(run)-1]
	return len(run) <= longestTerm && l.kinds[first] == content && l.kinds[last] == content && (l.nouns == nil || l.nouns[last]) &&
		!slices.ContainsFunc(run, func(word uint32) bool { return l.kinds[word] < hyphen })
}
