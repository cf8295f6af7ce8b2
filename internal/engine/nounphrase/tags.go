package nounphrase

import "github.com/precedent-mt/precedent/internal/syntax"

// A tag is what the syntactic features need to know of a word.
type tag struct {
	class  class
	number number // of a noun, or of the noun that a determiner goes with
}

type class uint8

const (
	modifier class = iota // or any other word
	noun
	determiner
	preposition // or a possessive ending
	genitive    // a noun that modifies another by its case alone
	classes
)

type number uint8

const (
	either number = iota
	singular
	plural
	numbers
)

func (n number) clashes(other number) bool { return n != either && other != either && n != other }

func (t tag) isNoun() bool { return t.class == noun || t.class == genitive }

func numberOf(w *syntax.Word) number {
	switch w.Feature("Number") {
	case "Sing":
		return singular
	case "Plur", "Ptan":
		return plural
	}
	return either
}

func tagOf(tree syntax.Tree, i int) tag {
	switch w := &tree[i]; {
	case isNoun(w) && w.Feature("Case") == "Gen" && w.Universal() == "nmod" && !hasPreposition(tree, i):
		return tag{genitive, numberOf(w)}
	case isNoun(w):
		return tag{noun, numberOf(w)}
	case w.UPOS == "DET" && w.Head >= 0:
		return tag{determiner, numberOf(&tree[w.Head])}
	case w.UPOS == "ADP" || w.Universal() == "case":
		return tag{class: preposition}
	}
	return tag{}
}

func hasPreposition(tree syntax.Tree, head int) bool {
	for i := range tree {
		if tree[i].Head == head && tree[i].Universal() == "case" {
			return true
		}
	}
	return false
}

// A ballot counts the tags that a target word has inside noun phrases. With no verbs there, few
// words have two, so the commonest serves, and 100 candidates are tagged in no time.
type ballot [classes][numbers]uint32

func (b *ballot) add(t tag) { b[t.class][t.number]++ }

// winner gives a word a number only if it hardly ever has the other. So "a" gets one, and
// "the" and "sheep" get none, with no list of words.
func (b *ballot) winner() (t tag) {
	const odds = 15
	total := func(c class) uint32 { return b[c][either] + b[c][singular] + b[c][plural] }
	for c := range classes {
		if total(c) > total(t.class) {
			t.class = c
		}
	}
	switch counts := &b[t.class]; {
	case counts[singular] > odds*counts[plural]:
		t.number = singular
	case counts[plural] > odds*counts[singular]:
		t.number = plural
	}
	return t
}
