package syntax

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/text"
)

// A place is a stretch of a sentence's letters, in bytes.
type place struct{ Start, End uint32 }

func (p place) overlap(q place) int { return int(min(p.End, q.End)) - int(max(p.Start, q.Start)) }

// share appends the places of the words that a written token stands for: a part each if they
// spell it, as "do" and "n't" do, and otherwise the whole.
func (p place) share(places []place, words Tree) []place {
	if len(words) == 1 {
		return append(places, p)
	}
	var spelled letters
	for _, w := range words {
		part := spelled.add(w.Form)
		places = append(places, place{p.Start + part.Start, p.Start + part.End})
	}
	if len(spelled) != int(p.End-p.Start) {
		for i := range words {
			places[len(places)-1-i] = p
		}
	}
	return places
}

// letters is a sentence in lower case and without white space: what all ways of cutting
// it into words have in common.
type letters []byte

func (l *letters) add(form string) place {
	start := len(*l)
	*l = append(*l, strings.Map(plainLetter, norm.NFC.String(form))...)
	return place{uint32(start), uint32(len(*l))}
}

func plainLetter(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return -1
	case r == '’':
		return '\''
	}
	return unicode.ToLower(r)
}

func lettersOf(s text.Sentence) (letters, []place) {
	all, places := make(letters, 0, len(s.Raw)), make([]place, len(s.Tokens))
	for i := range s.Tokens {
		places[i] = all.add(s.Tokens[i].Text)
	}
	return all, places
}

// A placed is a tree over a treebank's words, with the place of each.
type placed struct {
	Tree
	places []place
}

// onTokens returns the tree over other tokens of the same letters. A word goes to the token
// that has most of it, and a token takes the analysis of the highest word that it gets, so
// no cycle can arise. A token that gets none is a piece of a word, and depends on it.
func (p placed) onTokens(s text.Sentence, tokens []place) Tree {
	owners := mostOverlapping(p.places, tokens)
	highest := make([]int, len(tokens)) // a word plus one
	for _, word := range p.TopDown() {
		if highest[owners[word]] == 0 {
			highest[owners[word]] = word + 1
		}
	}
	t, wholes := make(Tree, len(tokens)), mostOverlapping(tokens, p.places)
	for i := range t {
		token := &s.Tokens[i]
		switch word := highest[i] - 1; {
		case word >= 0:
			if t[i] = p.Tree[word]; t[i].Head >= 0 {
				t[i].Head = owners[t[i].Head]
			}
		case token.Kind == text.Punctuation:
			t[i] = Word{Lemma: token.Text, UPOS: "PUNCT", Head: owners[wholes[i]], Relation: "punct"}
		default:
			t[i] = p.Tree[wholes[i]]
			t[i].Lemma, t[i].Head, t[i].Relation = token.Text, owners[wholes[i]], "goeswith"
		}
		if t[i].Form = token.Text; token.Literal() {
			t[i].Lemma = token.Text
		}
	}
	return t
}

// mostOverlapping returns, for each of some places, the first of the others that has most of it.
func mostOverlapping(some, others []place) []int {
	best, first := make([]int, len(some)), 0
	for i, p := range some {
		for first < len(others)-1 && others[first].End <= p.Start {
			first++
		}
		best[i] = first
		for j := first + 1; j < len(others) && others[j].Start < p.End; j++ {
			if p.overlap(others[j]) > p.overlap(others[best[i]]) {
				best[i] = j
			}
		}
	}
	return best
}
