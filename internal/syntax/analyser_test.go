package syntax

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
)

func sampleTreebank(t testing.TB, language string) (sentences []conllu.Sentence) {
	for s, err := range ReadTreebank([]string{testenv.Treebank(t, language)}, format.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		sentences = append(sentences, s)
	}
	return sentences
}

func encodedModel(t testing.TB, o TrainOptions, treebanks ...[]conllu.Sentence) []byte {
	m, err := Train(t.Context(), treebanks, o)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	m.Encode(&w)
	return w.Bytes()
}

func sampleAnalyser(t testing.TB, language string) *Analyser {
	r := flat.NewReader(encodedModel(t, TrainOptions{Language: language}, sampleTreebank(t, language)))
	a := &Analyser{Model: DecodeModel(r)}
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return a
}

func outline(t Tree) string {
	var words []string
	for _, w := range t {
		words = append(words, fmt.Sprintf("%s/%s/%d", w.Form, w.UPOS, w.Head))
	}
	return strings.Join(words, " ")
}

func TestTokensAndTreebankWords(t *testing.T) {
	analysers := map[string]*Analyser{"de": sampleAnalyser(t, "de"), "en": sampleAnalyser(t, "en")}
	for _, c := range []struct{ language, text, want string }{
		{"de", "Das ist der Weg zum Hafen.", "Das/PRON/3 ist/AUX/3 der/DET/3 Weg/NOUN/-1 zum/ADP/5 Hafen/NOUN/3 ./PUNCT/3"},
		{"de", "ich brauche ein zimmer.", "ich/PRON/1 brauche/VERB/-1 ein/DET/3 zimmer/NOUN/1 ./PUNCT/1"},
		{"en", "I don’t drink beer.", "I/PRON/3 don/AUX/3 ’t/PART/3 drink/VERB/-1 beer/NOUN/3 ./PUNCT/3"},
		{"en", "I come from %s.", "I/PRON/1 come/VERB/-1 from/ADP/3 %s/PROPN/1 ./PUNCT/1"},
		{"en", "", ""},
	} {
		if got := outline(analysers[c.language].Tree(text.NewTokenizer(c.language, false).Split(c.text))); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// However another parser cuts the letters, the tokens get a tree.
func TestSuppliedTreesFitAnyTokens(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cut := func(letters string) (words []string) {
		for letters != "" {
			n := min(1+random.IntN(5), len(letters))
			words, letters = append(words, letters[:n]), letters[n:]
		}
		return words
	}
	const alphabet = "abcdefghijklmnopqrstuvwxyz"
	for range 500 {
		forms, tokens := cut(alphabet), cut(strings.ToUpper(alphabet))
		tree, sentence := shuffledTree(random, len(forms)), conllu.Sentence{Words: make([]conllu.Word, len(forms))}
		for i := range tree {
			tree[i].Form, tree[i].UPOS = forms[i], "NOUN"
		}
		tree.Annotate(&sentence)
		var supplied Supplied
		var w flat.Writer
		supplied.Add(&sentence)
		supplied.Encode(&w)
		a, tokenizer := Analyser{Supplied: DecodeSupplied(flat.NewReader(w.Bytes()))}, text.NewTokenizer("en", false)
		if got := a.Tree(tokenizer.Split(strings.Join(forms, " "))); outline(got) != outline(tree) {
			t.Fatalf("%s came back as %s", outline(tree), outline(got))
		}
		if got := a.Tree(tokenizer.Split(strings.Join(tokens, " "))); len(got) != len(tokens) || !wellFormed(got) || got[0].UPOS != "NOUN" {
			t.Fatalf("%s on %v is %s", outline(tree), tokens, outline(got))
		}
	}
}

func TestTrainingDoesNotDependOnThreads(t *testing.T) {
	treebank := slices.Repeat(sampleTreebank(t, "en"), fewestToFold/60+1)
	if !bytes.Equal(encodedModel(t, TrainOptions{Threads: 1}, treebank), encodedModel(t, TrainOptions{Threads: 3}, treebank)) {
		t.Error("the models differ")
	}
}

func TestTreebanksThatDisagree(t *testing.T) {
	english, german := sampleTreebank(t, "en"), sampleTreebank(t, "de")[:30]
	for _, s := range german {
		for i := range s.Words {
			s.Words[i].Features = ""
		}
	}
	got := DecodeModel(flat.NewReader(encodedModel(t, TrainOptions{}, german, english))).Tag([]string{"Ich", "brauche", "ein", "Taxi", "."})
	if noun := got[3]; got[1].UPOS != "VERB" || !strings.HasPrefix(got[1].XPOS, "VB") || noun.Feature("Number") == "" {
		t.Errorf("got %v, want the tags and features of the larger treebank", got)
	}
}

func FuzzAnalyser(f *testing.F) {
	for _, seed := range []string{"I can't, don 't", "zum ZUM İ'T \xff", "<b>%s</b> 3,5 ...", strings.Repeat("a-", 500)} {
		f.Add(seed)
	}
	a, tokenizer := sampleAnalyser(f, "en"), text.NewTokenizer("en", false)
	f.Fuzz(func(t *testing.T, line string) {
		s := tokenizer.Split(line)
		sentence := a.Sentence(s)
		for _, tree := range []Tree{a.Tree(s), a.Tags(s)} {
			if len(tree) != len(s.Tokens) || !wellFormed(tree) || !wellFormed(TreeOf(&sentence)) {
				t.Fatalf("got %s", outline(tree))
			}
		}
	})
}

func TestTrainingRefusesAnEndlessSentence(t *testing.T) {
	long := conllu.Sentence{Line: 7}
	for head := range longestTree + 1 {
		long.Words = append(long.Words, conllu.Word{Form: "a", UPOS: "X", Head: head, Relation: "dep"})
	}
	_, err := Train(t.Context(), [][]conllu.Sentence{{long}}, TrainOptions{})
	if err == nil || !strings.Contains(err.Error(), "line 7: the sentence has 1001 words") {
		t.Errorf("got %v", err)
	}
}
