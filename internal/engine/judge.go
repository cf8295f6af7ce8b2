package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// The features on which the hybrid chooses.
const (
	margin        = iota // the decoder's score, less that of its best
	wordFluency          // by the language model
	classFluency         // by that of word classes
	length               // in words
	explained            // log p(target words | source words), in any order (IBM Model 1)
	covered              // log p(source words | target words)
	forwardJoint         // log p(target), by the joint model
	backwardJoint        // log p(source), by the other
	consensus            // n-grams shared with the decoder's other candidates
	attested             // 1 if it is the whole target of some example
	precedented          // n-grams shared with the targets of the nearest examples
	targetNear           // its similarity to those targets, weighted by that of their sources
	disproportion        // how far the two similarities differ, for the nearest example
	repaired             // its merit as a repair, relative to the best repair
	repairedNear         // the same, times the similarity of the example
	onlyRepaired         // 1 if it is a repair that the decoder did not propose
	verbatimNear         // the similarity of an example that has it as its target
	onlyVerbatim         // 1 if that is all that speaks for it
	analogous            // its share of the votes among the products of analogy
	onlyAnalogous        // 1 if nothing else proposed it
	verdictSize
)

// A verdict holds those features, or their weights.
type verdict [verdictSize]float32

// choiceWeights is the name under which a verdict's weights are stored.
const choiceWeights = "choice"

func verdictFeatures() (names []string, weights verdict) {
	names = make([]string, verdictSize)
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	set(margin, "Margin", 1)
	set(wordFluency, "LanguageModel", 0)
	set(classFluency, "ClassModel", 0)
	set(length, "Words", -0.25)
	set(explained, "Explained", 0)
	set(covered, "Covered", 0)
	set(forwardJoint, "JointForward", 0.3)
	set(backwardJoint, "JointBackward", 0.3)
	set(consensus, "Consensus", 0.5)
	set(attested, "Attested", 0.5)
	set(precedented, "Precedented", 0.4)
	set(targetNear, "TargetNear", 0.5)
	set(disproportion, "Disproportion", -0.5)
	set(repaired, "Repaired", 0)
	set(repairedNear, "RepairedNear", 0.5)
	set(onlyRepaired, "OnlyRepaired", 0)
	set(verbatimNear, "VerbatimNear", 0)
	set(onlyVerbatim, "OnlyVerbatim", -3)
	set(analogous, "Analogous", 1)
	set(onlyAnalogous, "OnlyAnalogous", -1)
	return names, weights
}

// A judge computes the features that do not depend on where a candidate came from.
type judge struct {
	system *System

	lexicon numeric.Index // from a target word to its row
	rows    []float32     // per word: its log probability, then per source word, the probability of that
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
	j.rows = j.rows[:0]
	for i := range drafts {
		d := &drafts[i]
		d.features[length] = float32(len(d.words))
		j.fluency(d)
		j.adequacy(in, d)
		j.framed = append(append(append(j.framed[:0], bitext.Boundary), d.words...), bitext.Boundary)
		if j.system.Model.Corpus.TargetCount(j.framed...) > 0 {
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
		stream := &j.system.Model.Streams[i]
		state := stream.Model.Start()
		for _, word := range append(slices.Clip(d.words), lm.End) {
			before := state
			d.features[wordFluency+i] += stream.Step(&before, word, &state)
		}
	}
}

// leastProbability is the floor of a word's translation probability.
const leastProbability = 1e-3

// adequacy asks whether each word on either side has a translation anywhere on the other.
func (j *judge) adequacy(in *Input, d *draft) {
	n := len(in.words.Tokens)
	j.sums = append(j.sums[:0], make([]float32, n)...)
	for _, word := range d.words {
		row := j.row(in, word)
		d.features[explained] += row[0]
		for i, p := range row[1:][:n] {
			j.sums[i] += p
		}
	}
	product := 1.0
	for i, sum := range j.sums {
		// Multiplying first saves logarithms, and 32 factors cannot underflow.
		if product *= float64(min(sum, 1) + leastProbability); i%32 == 31 || i == n-1 {
			d.features[covered] += float32(numeric.Log(product))
			product = 1
		}
	}
}

func (j *judge) row(in *Input, target uint32) []float32 {
	words, corpus := in.words.Sentence.Words, j.system.Model.Corpus
	at, known := j.lexicon.Intern(numeric.Mix(0, uint64(target)), int32(len(j.rows)))
	if !known {
		j.rows = append(j.rows, 0)
		total, sum := float32(corpus.Links(bitext.AnyWord, target)+1), float32(0)
		for _, source := range words {
			var p float32
			if source.Unknown && source.Copy == target {
				p, sum = 1, sum+1
			} else if links := float32(corpus.Links(source.ID, target)); links > 0 && source.ID != bitext.NoWord {
				p, sum = links/total, sum+links/float32(corpus.Links(source.ID, bitext.AnyWord)+1)
			}
			j.rows = append(j.rows, p)
		}
		j.rows[at] = numeric.Log32(min(sum, 1) + leastProbability)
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
		for i, p := range j.row(in, word)[1:][:len(j.source)] {
			if p > strongest {
				source, strongest = i, p
			}
		}
		j.from = append(j.from, source)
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
