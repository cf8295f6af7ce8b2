package sample

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestEveryLineIsADistinctPairOfSentences(t *testing.T) {
	sentence := regexp.MustCompile(`^\p{Lu}\S*( \S+)*[.?!]$`)
	pairs := maps.Collect(Pairs())
	for german, english := range pairs {
		if !sentence.MatchString(german) || !sentence.MatchString(english) || german[len(german)-1] != english[len(english)-1] {
			t.Errorf("ill-formed pair %q, %q", german, english)
		}
	}
	lines := strings.FieldsFunc(phrasebook, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(pairs) != len(lines) || len(pairs) < 750 {
		t.Errorf("%d distinct sources on %d lines", len(pairs), len(lines))
	}
}

func TestHasTheFirstExampleOfTheManual(t *testing.T) {
	for german, english := range Pairs() {
		if german == "Wo ist das Hotel?" && english == "Where is the hotel?" {
			return
		}
	}
	t.Error("it is missing")
}

// A word seen once or twice cannot be told from its neighbours by the aligner.
func TestEveryGermanWordIsInThreeSentences(t *testing.T) {
	sentences := map[string]int{}
	for german := range Pairs() {
		words := strings.FieldsFunc(strings.ToLower(german), func(r rune) bool { return !unicode.IsLetter(r) })
		slices.Sort(words)
		for _, word := range slices.Compact(words) {
			sentences[word]++
		}
	}
	for word, count := range sentences {
		if count < 3 {
			t.Errorf("%q is in only %d", word, count)
		}
	}
}
