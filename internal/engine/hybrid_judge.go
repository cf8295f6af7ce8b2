package engine

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A judge computes the features that do not depend on where a candidate came from.
type judge struct {
	system *System
	finder *wordFinder // may be nil

	lexicon numeric.Index // from a target word to its row
	rows    []float32
	needs   []float32 // per source word
	sums    []float32
	grams   numeric.Index
	support []gramSupport
	slots   []int32 // for the n-grams of each draft in turn
	pattern edit.Pattern
	framed  []uint32

	joint        joint.Scorer
	source       []uint32
	from         []int
	translations []joint.Translation
}

type gramSupport struct {
	decoder, examples float32
	last              int32 // who added to it last
}

const longestGram = 4

// judge completes the drafts, of which the first few are the decoder's.
func (j *judge) judge(in *Input, neighbours []precedent, drafts []draft, decoded int) {
	j.lexicon.Reset(4 * len(in.words.Tokens))
	j.rows, j.needs = j.rows[:0], j.needs[:0]
	corpus := j.system.Model.Corpus
	for _, word := range in.words.Sentence.Words {
		j.needs = append(j.needs, 0)
		if word.ID != bitext.NoWord && !word.Supplied {
			j.needs[len(j.needs)-1] = need(corpus.Links(word.ID, bitext.NoWord), corpus.Links(word.ID, bitext.AnyWord))
		}
	}
	for i := range drafts {
		d := &drafts[i]
		d.features[length] = float32(len(d.words))
		j.fluency(d)
		j.adequacy(in, d)
		j.framed = append(append(append(j.framed[:0], bitext.Boundary), d.words...), bitext.Boundary)
		if corpus.TargetCount(j.framed...) > 0 {
			d.features[attested] = 1
		}
	}
	j.scoreJointly(in, drafts)
	j.countGrams(drafts, decoded)
	j.compareWithExamples(neighbours, drafts)
	slots := j.slots
	for i := range drafts {
		d := &drafts[i]
		n := gramCount(len(d.words))
		for _, slot := range slots[:n] {
			d.features[consensus] += j.support[slot].decoder / longestGram
			d.features[precedented] += j.support[slot].examples / longestGram
		}
		slots = slots[n:]
	}
}

func (j *judge) fluency(d *draft) {
	if d.decoded != nil {
		copy(d.features[wordFluency:classFluency+1], d.decoded.Features[decoder.LanguageModel:])
		return
	}
	for i := range j.system.Model.Streams {
		d.features[wordFluency+i] = sentenceScore(&j.system.Model.Streams[i], d.words)
	}
}

func gramCount(words int) (n int) {
	for size := range longestGram {
		n += max(0, words-size)
	}
	return n
}

// eachGram calls visit with the hash of each n-gram of the words.
func eachGram(words []uint32, visit func(hash uint64)) {
	for start := range words {
		var hash uint64
		for _, word := range words[start:min(len(words), start+longestGram)] {
			hash = numeric.Mix(hash, uint64(word))
			visit(hash)
		}
	}
}

// consensusSharpness turns the decoder's scores into probabilities. It is low, so
// that more than the first few candidates have a say.
const consensusSharpness = 0.5

// countGrams finds the probability that the decoder's translation has each n-gram, as
// in minimum Bayes-risk decoding (Tromble et al. 2008).
func (j *judge) countGrams(drafts []draft, decoded int) {
	j.grams.Reset(16 * len(drafts[0].words))
	j.support, j.slots = j.support[:0], j.slots[:0]
	total := float32(0)
	for i := range drafts {
		var weight float32
		if i < decoded {
			weight = float32(numeric.Exp(float64(consensusSharpness * drafts[i].features[margin])))
		}
		total += weight
		eachGram(drafts[i].words, func(hash uint64) {
			slot, known := j.grams.Intern(hash, int32(len(j.support)))
			if !known {
				j.support = append(j.support, gramSupport{last: -1})
			}
			if s := &j.support[slot]; s.last != int32(i) {
				s.decoder, s.last = s.decoder+weight, int32(i)
			}
			j.slots = append(j.slots, slot)
		})
	}
	for i := range j.support {
		j.support[i].decoder /= total
	}
}

// compareWithExamples expects a translation to be as near to an example's target as
// the input is to its source.
func (j *judge) compareWithExamples(neighbours []precedent, drafts []draft) {
	for rank, neighbour := range neighbours {
		target := neighbour.pair.Target.Words
		similarity := float32(neighbour.Similarity)
		nearness := float32(similarity * similarity)
		eachGram(target, func(hash uint64) {
			if slot, ok := j.grams.Get(hash); ok {
				j.support[slot].examples = max(j.support[slot].examples, nearness)
			}
		})
		j.pattern.Reset(target)
		for i := range drafts {
			d := &drafts[i]
			longer := max(len(target), len(d.words))
			near := 1 - float32(j.pattern.Distance(d.words, longer))/float32(longer)
			d.features[targetNear] += nearness * near * float32(len(target)) / float32(4*(rank+1))
			if rank == 0 {
				d.features[disproportion] = float32(nearness*max(near-similarity, similarity-near)) * float32(len(target))
			}
		}
	}
}
