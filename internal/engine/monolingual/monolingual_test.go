package monolingual

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// dutchTranslator has the sample's English for its text, and entries written as source=target.
func dutchTranslator(t *testing.T, entries ...string) *Translator {
	var treebank []conllu.Sentence
	for s, err := range syntax.ReadTreebank([]string{testenv.Treebank(t, "en")}, format.Options{}) {
		treebank = append(treebank, must(s, err))
	}
	r := Resources{Source: text.NewTokenizer("nl", false), Target: text.NewTokenizer("en", false)}
	r.TargetSyntax = must(syntax.Train(t.Context(), [][]conllu.Sentence{treebank}, syntax.TrainOptions{}))
	builder := NewCorpusBuilder(r.Target, &syntax.Analyser{Model: r.TargetSyntax})
	lines := func(yield func(Line, error) bool) {
		for _, english := range sample.Pairs() {
			if !yield(Line{Text: english}, nil) {
				return
			}
		}
	}
	if err := builder.Add(t.Context(), lines, 1, func(int) {}); err != nil {
		t.Fatal(err)
	}
	words := dictionary.NewBuilder(r.Source, true)
	for _, entry := range entries {
		source, target, _ := strings.Cut(entry, "=")
		words.Add(format.Entry{Source: format.Wording{Text: source}, Target: format.Wording{Text: target}})
	}
	var w flat.Writer
	words.Encode(&w)
	r.Dictionary = dictionary.Decode(flat.NewReader(w.Bytes()))
	r.Model = must(Train(t.Context(), &builder.Corpus, 1))
	r.Stems = must(LearnStems(t.Context(), r.Dictionary, r.Model))
	return NewTranslator(r)
}

func gloss(t *Translator, line string) string {
	var words []string
	for _, p := range t.Translate(t.Analyse(t.Source.Split(line), nil, nil), FirstSense{})[0].Pieces {
		words = append(words, p.Text)
	}
	return strings.Join(words, " ")
}

func TestPipeline(t *testing.T) {
	translator := dutchTranslator(t, "ik=I", "werk=work", "werken=work", "hulp=help", "helpen=help", "kopen=buy", "een=a", "kamer=room",
		"hotel=hotel", "nemen=take", "op=on", "ophebben=have", "hebben=own", "niet=not", "tot ziens=goodbye", "tot=to", "tot=until")
	translator.Rules = must(ParseRules([]string{"form nam -> nemen VERB Tense=Pres", "order niet hotel -> 2 here 1", "order %s ->"}, "rules"))
	for line, want := range map[string]string{
		"ik koop":           "I buy", // by the affix that werk and werken teach, and one o less
		"ik nam":            "I take",
		"een hotelkamer":    "a hotel room",
		"tot ziens":         "goodbye",
		"ik heb een op":     "I have a",
		"niet hotel %s Xyz": "hotel here not %s Xyz",
	} {
		if got := gloss(translator, line); !strings.EqualFold(got, want) {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}

	t.Run("a kept corpus is the one that was parsed", func(t *testing.T) {
		builder := NewCorpusBuilder(translator.Target, nil)
		builder.Keep(translator.Model.Corpus)
		var kept, parsed flat.Writer
		builder.Encode(&kept)
		translator.Model.Corpus.Encode(&parsed)
		if !reflect.DeepEqual(kept.Bytes(), parsed.Bytes()) {
			t.Error("they differ")
		}
	})
}

func TestUnitsOfAnyTreeFormATree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		tokens, order := make(syntax.Tree, 1+random.IntN(8)), []int{}
		for _, token := range random.Perm(len(tokens)) {
			if tokens[token].Head = -1; len(order) > 0 {
				tokens[token].Head = order[random.IntN(len(order))]
			}
			order = append(order, token)
		}
		units := []Unit{{}}
		for first, end := 0, 0; first < len(tokens); first = end {
			end = min(len(tokens), first+1+random.IntN(2))
			units = append(units, slices.Repeat([]Unit{{first: first, end: end}}, random.IntN(3))...) // left out, whole or split
		}
		random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
		tree := treeOfUnits(tokens, units)
		if roots := len(slices.DeleteFunc(slices.Clone(tree), func(w syntax.Word) bool { return w.Head >= 0 })); roots != 1 || len(tree.TopDown()) != len(units) {
			t.Fatalf("%v of %v gives %v", units, tokens, tree)
		}
	}
}

func TestBadRulesAreNamed(t *testing.T) {
	for _, line := range []string{"form", "form a ->", "form *a -> b", "tag A B -> C", "order A -> 2", "order A -> 1 1", "swap A -> B"} {
		if _, err := ParseRules([]string{"# fine", line}, "my.rules"); err == nil || !strings.HasPrefix(err.Error(), "my.rules:2: ") {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestTagRulesAskForFeatures(t *testing.T) {
	rules := must(ParseRules([]string{"tag VVFIN/VAFIN:Tense=Past -> VBD", "tag VERB -> VB VBP"}, "rules"))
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
