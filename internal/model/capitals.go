package model

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/text"
)

// The models work in lower case. Capitals are put back by example: a word is written
// as it most often was where it had the same neighbours.

// voters is how many occurrences are asked how a word is written.
const voters = 15

func formsOf(s text.Sentence) []bitext.Form {
	forms := make([]bitext.Form, len(s.Tokens))
	for i := range s.Tokens {
		switch token := &s.Tokens[i]; {
		case token.Literal():
			forms[i] = bitext.Literal
		case token.Kind == text.Word && token.Text != token.Key:
			if forms[i] = capitalsOf(token.Text); s.Initial(i) {
				forms[i] |= bitext.Initial
			}
		}
	}
	return forms
}

func capitalsOf(word string) (capitals bitext.Form) {
	letter := 0
	for _, r := range word {
		if unicode.IsUpper(r) {
			capitals |= 1 << min(letter, bitext.CapitalBits-1)
		}
		letter++
	}
	return capitals
}

func (m *Model) withCapitals(word string, capitals bitext.Form) string {
	if capitals == 0 {
		return word
	}
	var b strings.Builder
	for letter, r := range []rune(word) {
		if capitals>>min(letter, bitext.CapitalBits-1)&1 != 0 {
			b.WriteString(m.Target.Recase(string(r), text.Title))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// isLower reports whether a word begins with a small letter.
func isLower(word string) bool {
	r, _ := utf8.DecodeRuneInString(word)
	return unicode.IsLower(r)
}

// capitalHabits reports whether most sentences, and most different words, begin with a capital.
func capitalHabits(pairs []bitext.Pair, words int) (starts, most bool) {
	capitalStarts := 0
	leaning := make([]int32, words)
	for i := range pairs {
		target := &pairs[i].Target
		capitalStarts += int(target.Forms[0] & 1)
		for j, form := range target.Forms {
			if form&bitext.Initial == 0 {
				leaning[target.Words[j]] += 2*int32(form&1) - 1
			}
		}
	}
	balance := 0
	for _, n := range leaning {
		balance += int(min(1, max(-1, n)))
	}
	// Many segments of software begin with a placeholder, so a third is enough.
	return 3*capitalStarts > len(pairs), balance > 0
}

// A ballot counts the ways in which a word is written.
type ballot struct {
	forms   []bitext.Form
	votes   []int
	initial bitext.Form // one seen at the start of a sentence, which has no vote
}

// poll counts the forms at an offset in the occurrences of a run of words. A newer
// segment that has any overrules the older ones.
func (b *ballot) poll(corpus *bitext.Corpus, side func(*bitext.Segment) *bitext.Side, words []uint32, offset int) {
	b.forms, b.votes = b.forms[:0], b.votes[:0]
	for s := len(corpus.Segments) - 1; s >= 0 && (len(b.forms) == 0 || len(words) == 1); s-- {
		segment, side := corpus.Segments[s], side(corpus.Segments[s])
		r := side.Find(words)
		n := min(r.Len(), voters)
		for i := range n {
			position := side.Position(r, i, n) + offset
			if s > 0 {
				if pair, _ := side.Locate(position); corpus.Removed(segment.Facts(pair)) {
					continue
				}
			}
			b.count(side.Form(position))
		}
	}
}

func (b *ballot) count(form bitext.Form) {
	if form&bitext.Initial != 0 && form&bitext.Capitals == 1 {
		b.initial = 1
		return
	}
	for i, known := range b.forms {
		if known == form&bitext.Capitals {
			b.votes[i]++
			return
		}
	}
	b.forms, b.votes = append(b.forms, form&bitext.Capitals), append(b.votes, 1)
}

// winner returns the commonest form, and whether it leads alone.
func (b *ballot) winner() (form bitext.Form, alone bool) {
	most := 0
	for i, votes := range b.votes {
		if votes > most {
			form, most, alone = b.forms[i], votes, true
		} else if votes == most {
			alone = false
		}
	}
	return form, alone
}

func sourceSide(s *bitext.Segment) *bitext.Side { return &s.Source }
func targetSide(s *bitext.Segment) *bitext.Side { return &s.Target }

// capitals returns how words[j] is to be written, away from the start of a sentence.
// The words have a boundary at each end.
func (m *Model) capitals(b *ballot, words []uint32, j int) bitext.Form {
	// Most words are only ever written in one way, and need to be looked up only once.
	const settled = 1 << 16
	known := &m.spellings[words[j]%uint32(len(m.spellings))]
	if entry := known.Load(); entry>>32 == uint64(words[j]) && entry&settled != 0 {
		return bitext.Form(entry)
	}
	b.initial = 0
	b.poll(m.Corpus, targetSide, words[j:j+1], 0)
	usual, _ := b.winner()
	switch {
	case len(b.forms) == 0 && m.Settings.CapitalWords:
		return b.initial
	case len(b.forms) <= 1:
		known.Store(uint64(words[j])<<32 | settled | uint64(usual))
		return usual
	}
	both := slices.Contains(b.forms, 0) && slices.Contains(b.forms, 1)
	for _, context := range [...]struct{ before, after int }{{1, 1}, {1, 0}, {0, 1}} {
		b.poll(m.Corpus, targetSide, words[j-context.before:j+1+context.after], context.before)
		// Capitals throughout are a matter of emphasis, not of context.
		if form, alone := b.winner(); alone && form <= 1 {
			return form
		}
	}
	if both && m.Settings.CapitalWords && leadsToCapital(m.Corpus.Segments[0], words[j-1]) {
		return 1
	}
	return usual
}

// leadsToCapital reports whether the word after the given one nearly always has a
// capital, as after German "zum", which makes a noun of any verb.
func leadsToCapital(s *bitext.Segment, word uint32) bool {
	r := s.Target.Find([]uint32{word})
	if word == bitext.Boundary || r.Len() < voters {
		return false
	}
	capitals := 0
	for i := range voters {
		capitals += int(s.Target.Form(s.Target.Position(r, i, voters)+1) & 1)
	}
	return 4*capitals >= 3*voters
}

// shouts reports whether a source word is in capitals although it usually is not.
func (m *Model) shouts(b *ballot, in *Input, word int) bool {
	if text.ShapeOf(in.Text.Tokens[in.Tokens[word]].Text) != text.Upper {
		return false
	}
	b.poll(m.Corpus, sourceSide, []uint32{in.Sentence.Words[word].ID}, 0)
	usual, _ := b.winner()
	return usual <= 1
}
