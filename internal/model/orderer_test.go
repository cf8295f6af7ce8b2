package model

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/text"
)

func TestAnyOrderCanBeConstrained(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"eins", "zwei", "drei", "%s", "%d", "{name}", "! Dann"}
	for range 2000 {
		var words []string
		for range random.IntN(12) {
			words = append(words, pieces[random.IntN(len(pieces))])
		}
		s := text.NewTokenizer("de", false).Split(strings.Join(words, " "))
		var givens []text.Given
		var stretches [][2]int
		for first := random.IntN(12); first+3 < len(s.Tokens); first += 3 + random.IntN(3) {
			last := first + random.IntN(3)
			givens, stretches = append(givens, text.Given{Start: s.Tokens[first].Start, End: s.Tokens[last].End}), append(stretches, [2]int{first, last})
		}
		proposed, sentences := random.Perm(len(s.Tokens)), sentenceStarts(s)
		order := constrain(slices.Clone(proposed), s, sentences, givens)

		ok := slices.IsSorted(slices.DeleteFunc(slices.Clone(order), func(token int) bool { return !s.Tokens[token].Ordered() }))
		for i, end := range sentences[1:] {
			for at, token := range slices.Sorted(slices.Values(order[sentences[i]:end])) {
				ok = ok && token == sentences[i]+at
			}
		}
		for _, stretch := range stretches {
			for token := stretch[0]; token < stretch[1]; token++ {
				ok = ok && slices.Index(order, token+1) == slices.Index(order, token)+1
			}
		}
		if free := givens == nil && len(sentences) == 2 && strings.Count(s.Raw, "%") < 2; !ok || free && !slices.Equal(order, proposed) {
			t.Fatalf("%q with stretches %v: %v became %v", s.Raw, stretches, proposed, order)
		}
	}
}
