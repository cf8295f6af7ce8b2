package restructure

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// randomTree returns the worst that a parser could: any tags in any order, under any arcs.
func randomTree(r *rand.Rand, length int) syntax.Tree {
	words := strings.Fields(`,/$, ,/$, ;/$. ./$. -/$( ?/$. dass/KOUS damit/KOUS um/KOUI und/KON und/KON die/PRELS die/ART der/ART deren/PRELAT
		was/PWS wie/PWAV mit/APPR wir/PPER es/PPER alle/PIS Plan/NN Plan/NN neue/ADJA oft/ADV nicht/PTKNEG auf/PTKVZ zu/PTKZU
		hat/VAFIN werden/VAINF muss/VMFIN prüft/VVFIN prüfen/VVINF geprüft/VVPP aufzugeben/VVIZU x/`)
	tree, order := make(syntax.Tree, length), r.Perm(length)
	for n, i := range order {
		form, tag, _ := strings.Cut(words[r.IntN(len(words))], "/")
		tree[i] = syntax.Word{Form: form, XPOS: tag, Head: none, Relation: []string{"nsubj", "obj", "dep"}[r.IntN(3)]}
		if n > 0 {
			tree[i].Head = order[r.IntN(n)]
		}
	}
	return tree
}

func TestAnyTreeGivesAPermutationWithinItsSentences(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		tree := randomTree(r, r.IntN(25))
		order := Order(tree)
		if !slices.Equal(slices.Sorted(slices.Values(order)), newLine(len(tree)).words) {
			t.Fatalf("%v gives %v", tree, order)
		}
		for place, word := range order {
			if tree[word].Form == ";" && (word != place || slices.Max(order[:place+1]) != place) {
				t.Fatalf("a word crosses the semicolon: %q", spell(tree, order))
			}
		}
	}
}

func TestPullAgreesWithDeletingAndInserting(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		l := newLine(12)
		want := slices.Clone(l.words)
		start := r.IntN(12)
		words := span{start, start + 1 + r.IntN(12-start)}
		for range 4 {
			from, to := slices.Index(want, words.start), r.IntN(12)
			if l.pull(words, to); to < from {
				block := slices.Clone(want[from : from+words.len()])
				want = slices.Insert(slices.Delete(want, from, from+words.len()), to, block...)
			}
			for place, word := range want {
				if l.words[place] != word || l.place[word] != place {
					t.Fatalf("got %v at %v, want %v", l.words, l.place, want)
				}
			}
			start = r.IntN(12)
			words = span{start, start + 1}
		}
	}
}
