package monolingual

import (
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/syntax"
)

func TestBadRulesAreNamed(t *testing.T) {
	for _, line := range []string{"form", "form a ->", "form *a -> b", "tag A B -> C", "order A -> 2", "order A -> 1 1", "swap A -> B"} {
		if _, err := ParseRules([]string{"# fine", line}, "my.rules"); err == nil || !strings.HasPrefix(err.Error(), "my.rules:2: ") {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestTagRulesAskForFeatures(t *testing.T) {
	rules, err := ParseRules([]string{"tag VVFIN/VAFIN:Tense=Past -> VBD", "tag VERB -> VB VBP"}, "rules")
	if err != nil {
		t.Fatal(err)
	}
	for features, want := range map[string][]string{"Mood=Ind|Tense=Past": {"VBD"}, "Tense=Pres": {"VB", "VBP"}} {
		if got := rules.tags(&syntax.Word{UPOS: "VERB", XPOS: "VVFIN", Features: features}); !slices.Equal(got, want) {
			t.Errorf("%s gives %v", features, got)
		}
	}
}

func FuzzRules(f *testing.F) {
	f.Add("form ge*d -> *en VERB VerbForm=Part\ntag A:b=c -> D\norder a/b : -> 2 x 1 # y", "gehoord")
	f.Fuzz(func(t *testing.T, file, word string) {
		rules, err := ParseRules(strings.Split(file, "\n"), "rules")
		if err != nil {
			return
		}
		rules.lemmas(word, func(headword string) []string { return []string{headword} })
		for _, rule := range rules.orders {
			for _, item := range rule.result {
				if item.place < 0 || item.place >= len(rule.patterns) {
					t.Errorf("%+v", rule)
				}
			}
		}
	})
}
