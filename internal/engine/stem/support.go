package stem

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// leastSupport is what a word has that nothing in the sentence accounts for.
const leastSupport = 0.01

// A support scores a target word by all the morphemes of a sentence, as IBM Model 1 would.
// So the suffix of a verb can speak for a pronoun that comes with a phrase far from it.
type support struct {
	corpus    *bitext.Corpus
	morphemes []uint32
	links     []float32 // per morpheme
	scores    map[uint32]float32
}

func (s *support) reset(corpus *bitext.Corpus, sentence []phrasal.Word) {
	s.corpus, s.morphemes, s.links, s.scores = corpus, s.morphemes[:0], s.links[:0], map[uint32]float32{}
	for _, morpheme := range sentence {
		if morpheme.ID != bitext.NoWord {
			s.morphemes, s.links = append(s.morphemes, morpheme.ID), append(s.links, float32(corpus.Links(morpheme.ID, bitext.AnyWord)))
		}
	}
}

// of returns the logarithm of how often the word is expected in the translation. It is
// raised by 1, to be near 0 for a usual word, so that its weight leaves the length alone.
func (s *support) of(word uint32) float32 {
	score, ok := s.scores[word]
	if !ok {
		expected := float32(leastSupport)
		for i, morpheme := range s.morphemes {
			expected += float32(s.corpus.Links(morpheme, word)) / (s.links[i] + 1)
		}
		score = numeric.Log32(expected) + 1
		s.scores[word] = score
	}
	return score
}
