package syntax

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func shuffledTree(random *rand.Rand, n int) Tree {
	t, order := make(Tree, n), random.Perm(n)
	t[order[0]].Head = -1
	for i := 1; i < n; i++ {
		t[order[i]].Head = order[random.IntN(i)]
	}
	return t
}

func wellFormed(t Tree) bool {
	return len(t.TopDown()) == len(t) && !slices.ContainsFunc(t[t.Root()+1:], func(w Word) bool { return w.Head < 0 })
}

// below is the naive twin of Span: it asks every word.
func below(t Tree, i int) (words []int) {
	for word := range t {
		if t.Dominates(i, word) {
			words = append(words, word)
		}
	}
	return words
}

func TestSpansAndLifting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		tree := shuffledTree(random, 1+random.IntN(12))
		lifted, spans := tree.Projective(), tree.Spans()
		if !wellFormed(lifted) || !slices.Equal(lifted, lifted.Projective()) {
			t.Fatalf("%v became %v", tree, lifted)
		}
		for i := range tree {
			words := below(tree, i)
			if start, end := tree.Span(i); spans[i] != [2]int{start, end} || start != words[0] || end != slices.Max(words)+1 {
				t.Fatalf("the span of %d in %v is %d to %d, or %v", i, tree, start, end, spans[i])
			}
			if start, end := lifted.Span(i); len(below(lifted, i)) != end-start || !tree.Dominates(lifted[i].Head, i) {
				t.Fatalf("%v became %v, which is wrong at %d", tree, lifted, i)
			}
		}
	}
}
