package cascade

import (
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func number(words *vocab.Vocabulary, line string) (ids []uint32) {
	for word := range strings.FieldsSeq(line) {
		ids = append(ids, words.Add(word))
	}
	return ids
}

// train learns from lines of "origin|source|target", whose words are linked in order.
func train(t *testing.T, o *Options, lines ...string) *Model {
	o.Source, o.Target = vocab.New("0", "1", "2"), vocab.New("0", "1", "2")
	pairs := make([]bitext.Pair, len(lines))
	for i, line := range lines {
		fields, p := strings.Split(line, "|"), &pairs[i]
		p.Example, p.Origin, p.Source.Words, p.Target.Words = uint32(i+1), bitext.OriginKey(fields[0]), number(o.Source, fields[1]), number(o.Target, fields[2])
		p.Source.Forms, p.Target.Forms = make([]bitext.Form, len(p.Source.Words)), make([]bitext.Form, len(p.Target.Words))
		links := make([]align.Link, len(p.Source.Words))
		for at := 1; at < len(links); at++ {
			links[at].Source, links[at].Target = links[at-1].Source+1, links[at-1].Target+1
		}
		p.SetLinks(links)
	}
	m, err := Train(t.Context(), pairs, *o)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	m.Encode(&w)
	return Decode(flat.NewReader(w.Bytes()))
}

func TestASlotCarriesItsInflection(t *testing.T) {
	var lines []string
	for _, name := range []string{"tom|টম|ের", "jon|জন|ের", "bob|বব|ের", "mary|মেরি|র", "rita|রিতা|র", "mita|মিতা|র"} {
		f := strings.Split(name, "|")
		lines = append(lines, "|"+f[0]+" came|"+f[1]+" এল", "|"+f[0]+" needs|"+f[1]+f[2]+" দরকার")
	}
	o := Options{Taggers: []func(string) string{func(string) string { return "ANY" }}}
	m := train(t, &o, lines...)
	sentences := m.Bases(nil)[0].Sentences
	first, end := sentences.Find([]uint32{template.Variable(0), o.Source.Add("needs")})
	if end-first != 2 {
		t.Fatalf("got %d templates, want one for each genitive", end-first)
	}
	for i := first; i < end; i++ {
		for word, want := range map[string]string{"রাম": "রামের", "সীতা": "সীতার"} {
			if got := m.Suffixes.Attach(word, sentences.At(i).Target[1], true); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestEachTopicHasItsOwnWords(t *testing.T) {
	o := Options{ByTopic: true, ByLength: true}
	m := train(t, &o, "money|bank loan|banque prêt", "money|bank cash|banque argent", "nature|bank river|rive fleuve")
	for input, want := range map[string]string{"river bank": "rive", "cash bank": "banque"} {
		words := m.Bases(number(o.Source, input))[0].Words
		if first, end := words.Find(number(o.Source, "bank")); end != first+1 || !slices.Equal(words.At(first).Target, number(o.Target, want)) {
			t.Errorf("%s: bank is not only %s", input, want)
		}
	}
	if bases := m.Bases(number(o.Source, "bank")); bases[0].Words.Len() != 0 || bases[1].Words.Len() == 0 {
		t.Error("a length that no example has must fall back on all examples")
	}
}
