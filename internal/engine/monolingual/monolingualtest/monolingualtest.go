// Package monolingualtest makes corpora and sentences for the tests of the pipeline and its methods.
//
// A parsed sentence is written as words of the form lemma/UPOS/head/relation, with heads counted
// from 1, and optionally /features. In a source sentence the lemma is a list of translations with
// "|" between them, the likeliest first, and a last "-" makes the word optional.
package monolingualtest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
)

func parse(sentence string) (tree syntax.Tree) {
	for word := range strings.FieldsSeq(sentence) {
		f := append(strings.Split(word, "/"), "_")
		head, _ := strconv.Atoi(f[2])
		tree = append(tree, syntax.Word{Lemma: f[0], UPOS: f[1], Head: head - 1, Relation: f[3], Features: f[4]})
	}
	return tree
}

// Model returns the model of some parsed sentences.
func Model(t testing.TB, sentences ...string) *monolingual.Model {
	t.Helper()
	var supplied syntax.Supplied
	var treebank strings.Builder
	var lines []string
	for _, sentence := range sentences {
		var lemmas []string
		for i, w := range parse(sentence) {
			lemmas = append(lemmas, w.Lemma)
			fmt.Fprintf(&treebank, "%d\t%s\t%[2]s\t%s\t_\t%s\t%d\t%s\t_\t_\n", i+1, w.Lemma, w.UPOS, w.Features, w.Head+1, w.Relation)
		}
		treebank.WriteString("\n")
		lines = append(lines, strings.Join(lemmas, " "))
	}
	for _, sentence := range readTreebank(t, treebank.String()) {
		supplied.Add(&sentence)
	}
	return modelOf(t, &syntax.Analyser{Supplied: &supplied}, lines)
}

// Sample returns the model of the sample phrasebook's English, and the parser that has read it.
func Sample(t testing.TB) (*monolingual.Model, *syntax.Model) {
	t.Helper()
	parser, err := syntax.Train(t.Context(), [][]conllu.Sentence{readTreebank(t, string(testenv.TreebankText("en")))}, syntax.TrainOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, english := range sample.Pairs() {
		lines = append(lines, english)
	}
	return modelOf(t, &syntax.Analyser{Model: parser}, lines), parser
}

func readTreebank(t testing.TB, treebank string) (sentences []conllu.Sentence) {
	t.Helper()
	for sentence, err := range conllu.ReadFrom(strings.NewReader(treebank), "treebank", format.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func modelOf(t testing.TB, analyser *syntax.Analyser, lines []string) *monolingual.Model {
	t.Helper()
	b := monolingual.NewCorpusBuilder(text.NewTokenizer("en", false), analyser)
	err := b.Add(t.Context(), func(yield func(monolingual.Line, error) bool) {
		for _, line := range lines {
			if !yield(monolingual.Line{Text: line}, nil) {
				return
			}
		}
	}, 1, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	m, err := monolingual.Train(t.Context(), &b.Corpus, 1)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Stored trains a method, and returns it as it is read back from a store.
func Stored[M interface{ Encode(*flat.Writer) }](t testing.TB, m *monolingual.Model, train func(context.Context, *monolingual.Model) (M, error), decode func(*flat.Reader, *monolingual.Model) M) M {
	t.Helper()
	method, err := train(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	method.Encode(&w)
	r := flat.NewReader(w.Bytes())
	if method = decode(r, m); r.Err() != nil {
		t.Fatal(r.Err())
	}
	return method
}

// Sentence returns a source sentence that has been looked up.
func Sentence(m *monolingual.Model, source string) *monolingual.Sentence {
	s := &monolingual.Sentence{Tree: parse(source)}
	for _, w := range s.Tree {
		senses, optional := strings.CutSuffix(w.Lemma, "|-")
		u := monolingual.Unit{Optional: optional, Anchored: w.UPOS == "PUNCT"}
		for rank, sense := range strings.Split(senses, "|") {
			lemma, _ := m.Lemmas.ID(sense)
			o := m.Insertion(monolingual.Word{Lemma: lemma, Tag: tagOf(m, &w)}).Option
			o.Covers, o.Weight = 1, -float32(rank)/10
			u.Options = append(u.Options, *o)
		}
		s.Units = append(s.Units, u)
	}
	s.Chunks = s.Tree.Chunks()
	return s
}

// tagOf returns the first tag with a word's part of speech and tense.
func tagOf(m *monolingual.Model, w *syntax.Word) monolingual.Tag {
	for i := range m.Tags() {
		if tag := monolingual.Tag(i); m.UPOS(tag) == w.UPOS && m.Feature(tag, "Tense") == w.Feature("Tense") {
			return tag
		}
	}
	return 0
}

// read returns the lemmas of a draft, and the corpus sentences that it cites.
func read(m *monolingual.Model, d monolingual.Draft) (lemmas string, cited []int) {
	var words []string
	for _, c := range d.Choices {
		for _, w := range c.Option.Words {
			words = append(words, m.Lemmas.Word(w.Lemma))
		}
		if c.Witness > 0 {
			cited = append(cited, c.Witness-1)
		}
	}
	slices.Sort(cited)
	return strings.Join(words, " "), slices.Compact(cited)
}

// Expect checks the best draft for a source sentence, and that it cites some corpus sentences.
func Expect(t *testing.T, m *monolingual.Model, method monolingual.Arranger, source, want string, witnesses ...int) {
	t.Helper()
	got, cited := read(m, method.Arrange(Sentence(m, source))[0])
	if got != want || slices.ContainsFunc(witnesses, func(i int) bool { return !slices.Contains(cited, i) }) {
		t.Errorf("got %q citing %v, want %q citing %v", got, cited, want, witnesses)
	}
}

// A Case is a source sentence, its best draft, and a corpus sentence which that must cite.
type Case struct {
	Name, Source, Want string
	Witness            int
}

// ExpectAll runs [Expect] on each case, as a subtest.
func ExpectAll(t *testing.T, m *monolingual.Model, method monolingual.Arranger, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { Expect(t, m, method, c.Source, c.Want, c.Witness) })
	}
}

// ExpectCoverage shuffles the words and trees of a sentence, up to a great length, and checks that
// each draft has every unit once, but for optional ones, and the anchored ones in order.
func ExpectCoverage(t *testing.T, m *monolingual.Model, method monolingual.Arranger, source string) {
	t.Helper()
	random, words := rand.New(rand.NewPCG(1, 2)), strings.Fields(source)
	for _, length := range append(slices.Repeat([]int{1, 2, 3, 4, 6, 9}, 30), 200) {
		shuffled, order := make([]string, length), random.Perm(length)
		for rank, i := range order {
			f := strings.Split(words[random.IntN(len(words))], "/")
			if f[2] = "0"; rank > 0 {
				f[2] = strconv.Itoa(order[random.IntN(rank)] + 1)
			}
			shuffled[i] = strings.Join(f, "/")
		}
		s := Sentence(m, strings.Join(shuffled, " "))
		drafts := method.Arrange(s)
		if len(drafts) == 0 || slices.ContainsFunc(drafts, func(d monolingual.Draft) bool { return !covers(s, d) }) {
			t.Fatalf("no drafts, or a faulty one, for %s", shuffled)
		}
	}
}

func covers(s *monolingual.Sentence, d monolingual.Draft) bool {
	uses := map[int]int{}
	var anchors []int
	for _, c := range d.Choices {
		if uses[c.Unit]++; c.Unit >= 0 && s.Units[c.Unit].Anchored {
			anchors = append(anchors, c.Unit)
		}
	}
	for i, u := range s.Units {
		if uses[i] > 1 || uses[i] == 0 && !u.Optional {
			return false
		}
	}
	return slices.IsSorted(anchors)
}
