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

// dominates reports whether a word is the ancestor itself, or lies below it.
func dominates(t Tree, ancestor, word int) bool {
	for word >= 0 && word != ancestor {
		word = t[word].Head
	}
	return word == ancestor
}

// below is the naive twin of Spans: it asks every word.
func below(t Tree, i int) (words []int) {
	for word := range t {
		if dominates(t, i, word) {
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
			if spans[i] != [2]int{words[0], slices.Max(words) + 1} {
				t.Fatalf("the span of %d in %v is %v", i, tree, spans[i])
			}
			if span := lifted.Spans()[i]; len(below(lifted, i)) != span[1]-span[0] || !dominates(tree, lifted[i].Head, i) {
				t.Fatalf("%v became %v, which is wrong at %d", tree, lifted, i)
			}
		}
	}
}
