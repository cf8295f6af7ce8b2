package marker

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// learnedClasses is more than the paper's seven, because classes found by context are
	// narrower than a grammar's: subject and object pronouns fall apart.
	learnedClasses = 12
	// maxMarkers is about the size of the closed classes of a European language.
	maxMarkers = 100
	// maxShare is about the share of function words in running English.
	maxShare = 0.45
	// A marker occurs at least once in rarest words, and minCount times.
	rarest, minCount = 1000, 3
	// boundary stands for punctuation and the ends of the sentence, as a neighbour.
	boundary = math.MaxUint32
)

// A candidate is a frequent word, with the counts of its neighbours.
type candidate struct {
	word          uint32
	count         int
	before, after map[uint32]int
}

// variety is the number of different neighbours. A closed-class word has more of them than an open
// word that is as frequent, since it goes with any topic.
func (c *candidate) variety() int { return len(c.before) + len(c.after) }

// Learn finds the marker words of a text, which it reads twice: the frequent words with the most
// varied neighbours. Words with like neighbours form a class.
func Learn(sentences iter.Seq[[]uint32], words Vocabulary) *Set {
	s := newSet(words)
	candidates, total := s.frequentWords(sentences, words)
	s.countNeighbours(sentences, candidates)
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.variety(), a.variety()) })
	chosen, covered := 0, 0
	for ; chosen < min(len(candidates), maxMarkers) && float64(covered) < maxShare*float64(total); chosen++ {
		covered += candidates[chosen].count
	}
	for _, members := range cluster(candidates[:chosen]) {
		for _, c := range members {
			s.classes[c.word] = Class(len(s.roles))
		}
		s.roles = append(s.roles, role{closes: leanLeft(members)})
	}
	return s
}

// frequentWords returns the candidates, and the number of words in the text.
func (s *Set) frequentWords(sentences iter.Seq[[]uint32], words Vocabulary) (candidates []*candidate, total int) {
	counts := make([]int, len(s.classes))
	for sentence := range sentences {
		for _, word := range sentence {
			if uint64(word) < uint64(len(counts)) && s.classes[word] == Open {
				counts[word]++
				total++
			}
		}
	}
	for word, count := range counts {
		if count >= max(minCount, total/rarest) && !text.IsLiteralKey(words.Word(uint32(word))) {
			candidates = append(candidates, &candidate{uint32(word), count, map[uint32]int{}, map[uint32]int{}})
		}
	}
	return candidates, total
}

func (s *Set) countNeighbours(sentences iter.Seq[[]uint32], candidates []*candidate) {
	byWord := make(map[uint32]*candidate, len(candidates))
	for _, c := range candidates {
		byWord[c.word] = c
	}
	for sentence := range sentences {
		at := func(i int) uint32 {
			if i < 0 || i >= len(sentence) || s.Class(sentence[i]) == Punctuation {
				return boundary
			}
			return sentence[i]
		}
		for i, word := range sentence {
			if c := byWord[word]; c != nil {
				c.before[at(i-1)]++
				c.after[at(i+1)]++
			}
		}
	}
}

// leanLeft reports whether words belong to what precedes them: they end a clause several times as
// often as they begin one.
func leanLeft(members []*candidate) bool {
	const severalTimes = 4
	begins, ends := 0, 0
	for _, c := range members {
		begins, ends = begins+c.before[boundary], ends+c.after[boundary]
	}
	return ends > severalTimes*begins
}
