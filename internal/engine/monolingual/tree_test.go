package monolingual

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/syntax"
)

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
