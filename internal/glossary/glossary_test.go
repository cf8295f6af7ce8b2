package glossary

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/text"
)

func english() *text.Tokenizer { return text.NewTokenizer("en", false) }

func build(t testing.TB, terms ...Term) *Glossary {
	b := NewBuilder(nil, english(), english())
	for _, term := range terms {
		if reason := b.Add(term); reason != "" {
			t.Fatalf("%v: %s", term, reason)
		}
	}
	data, _ := b.Bytes()
	g, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func describe(line string, givens []text.Given) (found []string) {
	for _, g := range givens {
		found = append(found, line[g.Start:g.End]+"="+g.Alternatives[0].Text)
	}
	return found
}

func TestApply(t *testing.T) {
	g := build(t, Term{"file", []string{"Datei"}}, Term{"file system check", []string{"Prüfung"}}, Term{"open file", []string{"öffnen"}},
		Term{"IT", []string{"EDV"}}, Term{"Firefox", nil}, Term{"Windows 10", []string{"Fenster 10"}})
	for line, want := range map[string]string{
		"Open file system check":             "file system check=Prüfung",
		"FILE it under IT":                   "FILE=Datei|IT=EDV",
		"Start _fireFox":                     "_fireFox=fireFox",
		"Windows 11 or Windows 10":           "Windows 10=Fenster 10",
		"{file} --file /usr/file/x profiles": "",
		"open\nfile":                         "file=Datei",
	} {
		if got := strings.Join(describe(line, g.Apply(english().Split(line), nil)), "|"); got != want {
			t.Errorf("%q has %q, want %q", line, got, want)
		}
	}
}

func TestRefusesWhatWouldLoseALiteral(t *testing.T) {
	for _, term := range []Term{{"copy %s", []string{"kopieren"}}, {"copy", []string{"%s kopieren"}}, {"%s of %d", []string{"%d von %s"}}, {"level 2", []string{"Stufe 3"}}, {"%s", nil}} {
		if NewBuilder(nil, english(), english()).Add(term) == "" {
			t.Errorf("%v was taken", term)
		}
	}
}

// naiveApply tries every stretch against every term, the longest first.
func naiveApply(terms []Term, s text.Sentence, givens []text.Given) []text.Given {
	for length := len(s.Tokens); length > 0; length-- {
		for start := 0; start+length <= len(s.Tokens); start++ {
			from, to := s.Tokens[start].Start, s.Tokens[start+length-1].End
			i := slices.IndexFunc(terms, func(t Term) bool { return inCapitals(t.Source) && t.Source == s.Raw[from:to] })
			if i < 0 {
				i = slices.IndexFunc(terms, func(t Term) bool { return !inCapitals(t.Source) && strings.EqualFold(t.Source, s.Raw[from:to]) })
			}
			if i >= 0 && !slices.ContainsFunc(givens, func(g text.Given) bool { return g.Start < to && from < g.End }) {
				givens = append(givens, text.Given{Start: from, End: to, Alternatives: []text.Alternative{{Text: terms[i].Targets[0]}}})
			}
		}
	}
	slices.SortFunc(givens, func(a, b text.Given) int { return a.Start - b.Start })
	return givens
}

func TestAgreesWithNaive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	phrase := func(most int) string {
		words := make([]string, 1+random.IntN(most))
		for i := range words {
			words[i] = []string{"aa", "AA", "bb", "Bb", "BB", "cc"}[random.IntN(6)]
		}
		return strings.Join(words, " ")
	}
	for range 500 {
		var terms []Term
		for i := range 8 {
			terms = append(terms, Term{phrase(3), []string{strings.Repeat("x", i+1)}})
		}
		s := english().Split(phrase(12))
		marked := s.Tokens[random.IntN(len(s.Tokens))]
		givens := []text.Given{{Start: marked.Start, End: marked.End, Alternatives: []text.Alternative{{Text: "given"}}}}
		got, want := describe(s.Raw, build(t, terms...).Apply(s, givens)), describe(s.Raw, naiveApply(terms, s, givens))
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%q with %v has %q, want %q", s.Raw, terms, got, want)
		}
	}
}

func BenchmarkOpenAndApply(b *testing.B) {
	builder := NewBuilder(nil, english(), english())
	for i := range 100_000 {
		builder.Add(Term{fmt.Sprintf("word%d part%d", i%1000, i), []string{fmt.Sprint("Wort", i)}})
	}
	data, _ := builder.Bytes()
	s := english().Split("The word7 part2007 and the word8 of this sentence are among its fifteen or so words.")
	b.ReportAllocs()
	for b.Loop() {
		if g, err := Decode(data); err != nil || len(g.Apply(s, nil)) != 1 {
			b.Fatal("the term was not found", err)
		}
	}
}
