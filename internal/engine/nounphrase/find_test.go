package nounphrase

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// treeOf reads words written as form/UPOS/head/relation, with heads counted from 1.
func treeOf(words string) (tree syntax.Tree) {
	for word := range strings.FieldsSeq(words) {
		fields := strings.Split(word, "/")
		head, _ := strconv.Atoi(fields[2])
		tree = append(tree, syntax.Word{Form: fields[0], UPOS: fields[1], Head: head - 1, Relation: fields[3]})
	}
	return tree
}

func spell(tree syntax.Tree, stretches ...stretch) string {
	var texts []string
	for _, s := range stretches {
		var forms []string
		for _, w := range tree[s.start:s.end] {
			forms = append(forms, w.Form)
		}
		texts = append(texts, strings.Join(forms, " "))
	}
	return strings.Join(texts, " | ")
}

func TestFindsMaximalPhrases(t *testing.T) {
	for _, test := range []struct{ name, language, tree, want string }{
		{"nested phrases are one", "en",
			"the/DET/2/det key/NOUN/5/nsubj to/ADP/4/case it/PRON/2/nmod lies/VERB/0/root on/ADP/7/case top/NOUN/5/obl of/ADP/9/case books/NOUN/7/nmod",
			"the key to it | on top of books"},
		{"a pronoun is none", "en", "he/PRON/2/nsubj sleeps/VERB/0/root", ""},
		{"a relative clause is left out", "en",
			"a/DET/2/det guide/NOUN/0/root who/PRON/4/nsubj knows/VERB/2/acl:relcl Rome/PROPN/4/obj", "a guide | Rome"},
		{"a predicate is parted from its clause", "en",
			"Anna/PROPN/4/nsubj is/AUX/4/cop our/PRON/4/nmod:poss guide/NOUN/0/root ./PUNCT/4/punct", "Anna | our guide"},
		{"edge punctuation and adverbs go", "en",
			"(/PUNCT/4/punct only/ADV/4/advmod this/DET/4/det room/NOUN/0/root )/PUNCT/4/punct", "this room"},
		{"nouns are harmonised", "en-GB", "we/PRON/2/nsubj leave/VERB/0/root today/NOUN/2/obl", ""},
		{"but by language", "en", "man/NOUN/2/nsubj walks/VERB/0/root", "man"},
		{"a bare participle is an adjective", "en", "a/DET/3/det locked/VERB/3/amod door/NOUN/0/root", "a locked door"},
		{"an adjective with arguments is a verb", "de",
			"der/DET/5/det am/ADP/3/case Montag/NOUN/4/obl gebuchte/ADJ/5/amod Flug/NOUN/0/root", "am Montag | Flug"},
		{"a name joins its title", "de", "Frau/NOUN/3/nsubj Weber/PROPN/3/obj kommt/VERB/0/root", "Frau Weber"},
	} {
		tree := treeOf(test.tree)
		if got := spell(tree, newFinder(tree, test.language).phrases()...); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

// randomTree may have crossing arcs, and its labels make no sense.
func randomTree(random *rand.Rand, n int, tags, relations string) syntax.Tree {
	pick := func(words string) string { all := strings.Fields(words); return all[random.IntN(len(all))] }
	tree, order := make(syntax.Tree, n), random.Perm(n)
	for k, i := range order {
		if tree[i] = (syntax.Word{UPOS: pick(tags), Relation: pick(relations), Head: -1}); k > 0 {
			tree[i].Head = order[random.IntN(k)]
		}
	}
	return tree
}

const (
	anyTag      = "NOUN NOUN PROPN VERB ADP DET ADJ PUNCT"
	anyRelation = "nmod nmod amod case det advmod punct nsubj compound conj cc obl"
)

func TestAnyTreeGivesSoundPhrases(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		tags := []string{anyTag, "NOUN ADJ PUNCT"}[trial%2]
		f, last := newFinder(randomTree(random, random.IntN(45), tags, anyRelation), "en"), 0
		for _, s := range f.phrases() {
			if s.start < last || s.end-s.start > longest || !f.hasNoun(s) || f.hasVerb(s) || !s.has(s.head) {
				t.Fatalf("trial %d: %+v in %+v", trial, s, f.tree)
			}
			last = s.end
		}
	}
}

// Where no cleaning applies, the thesis's definition can be followed to the letter.
func TestAgreesWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 500 {
		tree := randomTree(random, 1+random.IntN(longest), "NOUN NOUN ADJ VERB", "nmod").Projective()
		for i := range tree {
			for head := tree[i].Head; head >= 0 && tree[i].UPOS == "VERB"; head = tree[head].Head {
				tree[head].UPOS = "VERB"
			}
		}
		spans := tree.Spans()
		potential := func(i int) bool {
			start, end := spans[i][0], spans[i][1]
			has := func(tag string) bool {
				return slices.ContainsFunc(tree[start:end], func(w syntax.Word) bool { return w.UPOS == tag })
			}
			return has("NOUN") && !has("VERB")
		}
		var want []stretch
		for i, w := range tree {
			if potential(i) && (w.Head < 0 || !potential(w.Head)) {
				want = append(want, stretch{i, spans[i][0], spans[i][1]})
			}
		}
		if got := newFinder(tree, "en").phrases(); !slices.Equal(got, want) {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

func TestWordsOfAStretch(t *testing.T) {
	if start, end, ok := wordsIn(stretch{1, 1, 3}, []int{0, 2, 2, 1, 3}); start != 1 || end != 4 || !ok {
		t.Errorf("a compound, moved: got %d, %d, %v", start, end, ok)
	}
	if _, _, ok := wordsIn(stretch{1, 1, 3}, []int{1, 0, 2}); ok {
		t.Error("a stretch that was torn apart has words")
	}
}
