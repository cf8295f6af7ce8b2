package engine

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// These features look at each word of a candidate beside the words of the input.

// leastProbability is the floor of a word's translation probability.
const leastProbability = 1e-3

// adequacy asks whether each word on either side has a translation anywhere on the other.
func (j *judge) adequacy(in *Input, d *draft) {
	n := len(in.words.Tokens)
	j.sums = append(j.sums[:0], make([]float32, n)...)
	for _, word := range d.words {
		row := j.row(in, word)
		d.features[explained] += row[0]
		d.features[invented] += row[1]
		for i, p := range row[rowHead:][:n] {
			j.sums[i] += p
		}
	}
	product := 1.0
	for i, sum := range j.sums {
		if sum < leastSupport {
			d.features[lost] += j.needs[i]
		}
		// Multiplying first saves logarithms, and 32 factors cannot underflow.
		if product *= float64(min(sum, 1) + leastProbability); i%32 == 31 || i == n-1 {
			d.features[covered] += float32(numeric.Log(product))
			product = 1
		}
	}
}

// leastSupport is the probability below which a word is taken to have no counterpart.
const leastSupport = 0.01

// need says how badly a word wants a counterpart, from how often it has had none. It is
// near 1 for a noun or a negation, and near 0 for a particle or a word hardly known.
func need(unlinked, all int) float32 {
	const doubt = 2
	linked := float32(all-unlinked) / float32(all+doubt)
	return float32(linked*linked) * float32(linked*linked)
}

// A row holds a target word's log probability and its share of the feature invented, then
// the probability of each source word given it.
const rowHead = 2

func (j *judge) row(in *Input, target uint32) []float32 {
	words, corpus := in.words.Sentence.Words, j.system.Model.Corpus
	at, known := j.lexicon.Intern(numeric.Mix(0, uint64(target)), int32(len(j.rows)))
	if !known {
		j.rows = append(j.rows, 0, 0)
		total, sum := float32(corpus.Links(bitext.AnyWord, target)+1), float32(0)
		for i, source := range words {
			var p float32
			if source.Unknown && source.Copy == target || j.finder.translates(i, target) {
				p, sum = 1, sum+1
			} else if links := float32(corpus.Links(source.ID, target)); links > 0 && source.ID != bitext.NoWord {
				p, sum = links/total, sum+links/float32(corpus.Links(source.ID, bitext.AnyWord)+1)
			}
			j.rows = append(j.rows, p)
		}
		if j.rows[at] = numeric.Log32(min(sum, 1) + leastProbability); sum < leastSupport {
			j.rows[at+1] = need(corpus.Links(bitext.NoWord, target), corpus.Links(bitext.AnyWord, target))
		}
	}
	return j.rows[at:]
}

func (j *judge) scoreJointly(in *Input, drafts []draft) {
	if j.system.Model.Joint == nil {
		return
	}
	j.source, j.from, j.translations = j.source[:0], j.from[:0], j.translations[:0]
	for _, word := range in.words.Sentence.Words {
		j.source = append(j.source, word.ID)
	}
	for i := range drafts {
		first := len(j.from)
		j.appendSources(in, &drafts[i])
		j.translations = append(j.translations, joint.Translation{Words: drafts[i].words, From: j.from[first:]})
	}
	j.joint.Score(j.system.Model.Joint, j.source, j.translations)
	for i, t := range j.translations {
		copy(drafts[i].features[forwardJoint:], t.Scores[:])
	}
}

// leastLink is the probability from which a word of a text is taken to translate a source word.
const leastLink = 0.05

// appendSources appends to j.from where each word of a draft comes from. For one that
// came as text, that is the likeliest source word.
func (j *judge) appendSources(in *Input, d *draft) {
	if d.decoded != nil {
		for _, step := range d.decoded.Steps {
			for i := range step.Words() {
				j.from = append(j.from, step.Source(i))
			}
		}
		return
	}
	for _, word := range d.words {
		source, strongest := -1, float32(leastLink)
		for i, p := range j.row(in, word)[rowHead:][:len(j.source)] {
			if p > strongest {
				source, strongest = i, p
			}
		}
		j.from = append(j.from, source)
	}
}
