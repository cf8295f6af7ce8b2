package lemma

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func FuzzRulesReverse(f *testing.F) {
	for _, pair := range [][2]string{
		{"dress", "DRESSING"}, {"set", "Setting"}, {"go", "went"}, {"Haus", "HÄUSER"}, {"Straße", "STRASSE"},
		{"iphone", "iPhones"}, {"İstanbul", "İSTANBUL'da"}, {"ǆ", "ǅ"}, {"", "a"}, {"a", ""}, {"\xc3", "ä\xff"},
	} {
		f.Add(pair[0], pair[1])
	}
	f.Fuzz(func(t *testing.T, lemma, form string) {
		if got, ok := RuleBetween(lemma, form).Apply(lemma); !ok || got != form {
			t.Errorf("%q gave %q back, not %q", lemma, got, form)
		}
	})
}

var (
	gerund   = Tag{"VERB", "VBG", "VerbForm=Ger"}
	past     = Tag{"VERB", "VBD", "Person=1|Tense=Past"}
	singular = Tag{"NOUN", "NN", "Case=Nom|Number=Sing"}
	plural   = Tag{"NOUN", "NN", "Case=Nom|Number=Plur"}
)

func stored(t *testing.T, entries []Entry) *Lemmatiser {
	var w flat.Writer
	Train(entries).Encode(&w)
	r := flat.NewReader(w.Bytes())
	l := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return l
}

func TestGuessing(t *testing.T) {
	l := stored(t, []Entry{
		{"setting", "set", gerund}, {"getting", "get", gerund}, {"sorting", "sort", gerund}, {"coming", "come", gerund},
		{"burnt", "burn", past}, {"burned", "burn", past}, {"Burned", "burn", past}, {"went", "go", past},
		{"walked", "walk", Tag{"VERB", "VBD", "Person=3|Tense=Past"}},
		{"Zeitung", "Zeitung", singular}, {"Zeitungen", "Zeitung", plural}, {"Apfel", "Apfel", singular}, {"Äpfel", "Apfel", plural},
		{"Wohnung", "Wohnung", singular},
	})
	for _, e := range []Entry{
		{"aborting", "abort", gerund}, {"letting", "let", gerund}, // by the longest ending
		{"went", "go", Tag{"VERB", "VBD", "Person=3|Tense=Past"}}, // the person never mattered
		{"Wohnungen", "Wohnung", plural},                          // but the number did
		{"Äpfel", "Apfel", plural},
		{"Rechnungen", "Rechnung", Tag{UPOS: "NOUN", Features: "Number=Plur"}},
		{"oh", "oh", Tag{UPOS: "INTJ"}},
	} {
		if got := l.Inflect(e.Lemma, e.Tag); got != e.Form {
			t.Errorf("%v is inflected as %q", e, got)
		}
		lemma := l.Lemma(e.Form, e.Tag)
		rule := RuleBetween(lemma, e.Form)
		if back, _ := rule.Apply(lemma); lemma != e.Lemma || back != e.Form {
			t.Errorf("%v is analysed as %q and %v", e, lemma, rule)
		}
	}
	if got := l.Inflections("burn", past, 2); !slices.Equal(got, []string{"burned", "burnt"}) {
		t.Errorf("got %q", got)
	}
}

// The naive twin keeps every ending, and compares the lemma with all that it learned from.
func TestShortenedEndingsGuessAsFullOnesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		letters := make([]byte, 6)
		for i := range letters {
			letters[i] = "abc"[random.IntN(3)]
		}
		return string(letters)
	}
	var entries []Entry
	for len(entries) < 80 {
		if lemma := word(); !slices.ContainsFunc(entries, func(e Entry) bool { return e.Lemma == lemma }) {
			entries = append(entries, Entry{lemma + []string{"x", "y", "y"}[random.IntN(3)], lemma, past})
		}
	}
	l := stored(t, entries)
	for range 300 {
		lemma, votes := word(), map[byte]int{}
		for start := 0; len(votes) == 0; start++ {
			for _, e := range entries {
				if strings.HasSuffix(e.Lemma, lemma[start:]) {
					votes[e.Form[6]]++
				}
			}
		}
		if got := l.Inflect(lemma, past); votes[got[6]] < max(votes['x'], votes['y']) {
			t.Fatalf("%s became %s, against %v", lemma, got, votes)
		}
	}
}
