package greedy

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// The classes of a seed.
const (
	Bad = iota
	Good
	classes
)

// The sizes of a seed's description.
const (
	numbers    = 16
	categories = 1
)

// functionShare is the share of the running target words above which a word counts as a function word.
const functionShare = 0.002

// NewTable returns a table for the rows that Describe makes, with the classes Bad and Good.
func NewTable() *learn.Table { return learn.NewTable(numbers, categories, classes) }

// DecodeTree reads a tree that was grown on such a table.
func DecodeTree(r *flat.Reader) *learn.Tree {
	tree := learn.DecodeTree(r)
	r.Require(tree.Fits(numbers, categories, classes))
	return tree
}

// Describe returns what the tree is told of each of a sentence's seeds. That leaves out which
// system made it, so a tree that was grown on some systems can judge others.
func (d *Decoder) Describe(seeds []Hypothesis) []learn.Row {
	shortest, longest, top := len(seeds[0].Words), 0, seeds[0].Score
	for _, h := range seeds {
		shortest, longest, top = min(shortest, len(h.Words)), max(longest, len(h.Words)), max(top, h.Score)
	}
	var unknown, surprise float32
	sourceLength, running := float32(len(d.words)), float32(d.Corpus.Segments[0].Target.Len())
	for _, word := range d.words {
		if surprise -= logOf(float32(d.Corpus.SourceCount(word.ID)) / running); word.Unknown {
			unknown++
		}
	}
	rows := make([]learn.Row, len(seeds))
	for i, h := range seeds {
		var identical, distance, unseen, function, explained float32
		for _, other := range seeds {
			edits := edit.Distance(h.Words, other.Words)
			if distance += float32(edits); edits == 0 {
				identical++
			}
		}
		for _, c := range h.cepts {
			if links := float32(d.Corpus.Links(bitext.AnyWord, c.word)); links == 0 {
				unseen++
			} else if links > functionShare*running {
				function++
			}
			if c.fertility > 0 && (c.given != nil || d.explains(c.word, c.sources())) {
				explained++
			}
		}
		targetLength, others, f := float32(max(1, len(h.Words))), float32(max(1, len(seeds)-1)), &h.Features
		rows[i].Numbers = []float32{
			// Among the other seeds.
			identical, (identical - 1) / others, distance / others / sourceLength, targetLength - float32(shortest), float32(longest) - targetLength,
			// Under the models.
			surprise / sourceLength, f[languageModel] / (targetLength + 1),
			(f[lexicon] + f[fertility] + f[distortion] + f[generation]) / sourceLength, (top - h.Score) / sourceLength,
			// By its words.
			unknown, unseen, explained / targetLength,
			sourceLength, targetLength, targetLength / sourceLength, function / targetLength,
		}
		rows[i].Categories = []uint32{d.words[len(d.words)-1].ID} // the closing mark gives the type of sentence
	}
	return rows
}

// Select returns the seed to search from. Seeds that the tree calls bad are dropped, unless all
// are. The others are ranked by the harmonic mean of the confidence and the score. The paper does
// not say how its score is made positive; here it is the probability per source word, as a share
// of the best seed's.
func (d *Decoder) Select(seeds []Hypothesis, tree *learn.Tree) (chosen int) {
	var confidences []float64
	for _, row := range d.Describe(seeds) {
		confidences = append(confidences, float64(tree.Probabilities(row)[Good]))
	}
	const even = 0.5
	least, top, best := min(even, slices.Max(confidences)), seeds[Best(seeds)].Score, -1.0
	for i, c := range confidences {
		score := numeric.Exp(float64(seeds[i].Score-top) / float64(len(d.words)))
		if combined := 2 * c * score / (c + score); c >= least && combined > best {
			chosen, best = i, combined
		}
	}
	return chosen
}

// Best returns the first of the hypotheses with the highest score.
func Best(hypotheses []Hypothesis) int {
	top := slices.MaxFunc(hypotheses, func(a, b Hypothesis) int { return cmp.Compare(a.Score, b.Score) }).Score
	return slices.IndexFunc(hypotheses, func(h Hypothesis) bool { return h.Score == top })
}

// Plausibility is the geometric mean, per word of both sides, of the lexicon's and the language
// model's probabilities, flattened to spread over 0..1.
func (d *Decoder) Plausibility(h *Hypothesis) float64 {
	const flatten = 4
	return numeric.Exp(float64(h.Features[lexicon]+h.Features[languageModel]) / float64(len(h.Words)+len(d.words)) / flatten)
}
