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
	words := strings.Fields(`,/$, ,/$, ./$. ?/$. dass/KOUS damit/KOUS um/KOUI und/KON und/KON die/PRELS die/ART der/ART deren/PRELAT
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

func TestAnyTreeGivesAPermutation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 30000 {
		tree := randomTree(r, r.IntN(25))
		order := Order(tree)
		if !slices.Equal(slices.Sorted(slices.Values(order)), newLine(len(tree)).words) {
			t.Fatalf("%v gives %v", tree, order)
		}
	}
}
