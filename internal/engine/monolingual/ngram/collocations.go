package ngram

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// window is how far apart the words of a collocation may stand.
	window = 5
	// chance is added to the expected count of a pair, so that rare words do not seem inseparable.
	chance = 1
)

// collocations holds the pointwise mutual information of the lemma pairs for which it is positive.
type collocations struct {
	pairs     []uint64 // sorted
	strengths []float32
}

func pairOf(a, b uint32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) }

// collocate reports whether two parts of speech restrict each other's choice.
func collocate(a, b string) bool {
	if a > b {
		a, b = b, a
	}
	return b == "NOUN" && (a == "ADJ" || a == "NOUN") || b == "VERB" && (a == "ADV" || a == "NOUN")
}

func countCollocations(m *monolingual.Model) (c collocations) {
	upos := make([]string, m.Tags())
	for tag := range upos {
		upos[tag] = m.UPOS(monolingual.Tag(tag))
	}
	var seen []uint64
	counts := make([]float64, m.Lemmas.Len())
	for sentence := range m.Len() {
		tokens := m.Tokens(sentence)
		for i, a := range tokens {
			for _, b := range tokens[i+1 : min(len(tokens), i+1+window)] {
				if collocate(upos[a.Tag], upos[b.Tag]) {
					seen = append(seen, pairOf(a.Lemma, b.Lemma))
					counts[a.Lemma]++
					counts[b.Lemma]++
				}
			}
		}
	}
	slices.Sort(seen)
	for start, end := 0, 0; start < len(seen); start = end {
		for end < len(seen) && seen[end] == seen[start] {
			end++
		}
		expected := counts[seen[start]>>32] * counts[uint32(seen[start])] / float64(2*len(seen))
		if ratio := float64(end-start) / (expected + chance); ratio > 1 {
			c.pairs, c.strengths = append(c.pairs, seen[start]), append(c.strengths, float32(numeric.Log(ratio)))
		}
	}
	return c
}

func (c *collocations) strength(a, b uint32) float32 {
	if i, ok := slices.BinarySearch(c.pairs, pairOf(a, b)); ok {
		return c.strengths[i]
	}
	return 0
}

// company returns how strongly an option goes with a likely option of some unit nearby.
func (m *Model) company(s *monolingual.Sentence, unit int, o *monolingual.Option) (most float32) {
	head := o.HeadWord()
	if m.Grammatical(head.Tag) {
		return 0
	}
	for i := max(0, unit-window); i < min(len(s.Units), unit+o.Covers+window); i++ {
		if i >= unit && i < unit+o.Covers {
			continue
		}
		others := s.Units[i].Options
		for j := range others {
			if other := others[j].HeadWord(); collocate(m.UPOS(head.Tag), m.UPOS(other.Tag)) {
				most = max(most, m.collocations.strength(head.Lemma, other.Lemma)+(others[j].Weight-others[0].Weight)/2)
			}
		}
	}
	return most
}
