package nounphrase

import (
	"context"
	"errors"
	"iter"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A harvest is what one example gives.
type harvest struct {
	pairs []bitext.Pair
	tags  [][]tag // of their target words
	found int
}

func reap(p *parsed) (h harvest) {
	var matches []bitext.Box
	matches, h.found = p.matches()
	for _, box := range matches {
		h.pairs = append(h.pairs, p.cut(box))
		tags := make([]tag, box.Width())
		for j := range tags {
			tags[j] = tagOf(p.target.tree, box.TargetStart+j)
		}
		h.tags = append(h.tags, tags)
	}
	return h
}

// Train builds the subsystem from the noun phrases of a corpus, and indexes further text in
// the target language for counting.
func Train(ctx context.Context, c *Corpus, monolingual []iter.Seq2[string, error]) (*Model, error) {
	m := &Model{}
	source, target := c.Model.Words()
	var pairs []bitext.Pair
	var targets [][]uint32
	votes := make([]ballot, target.Len())
	err := eachParsed(ctx, c, reap, func(h harvest) {
		m.Yield.Found += int64(h.found)
		for i, pair := range h.pairs {
			pairs, targets = append(pairs, pair), append(targets, pair.Target.Words)
			for j, word := range pair.Target.Words {
				votes[word].add(h.tags[i][j])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if m.Yield.Paired = int64(len(pairs)); len(pairs) == 0 {
		return nil, errors.New(`no example has a noun phrase on both sides; import more, or check the parsers with "precedent syntax parse"`)
	}
	for i := range votes {
		m.tags = append(m.tags, votes[i].winner())
	}
	m.tendencies = bitext.CountTendencies(pairs, source.Len(), target.Len())
	ngrams, err := lm.Estimate(ctx, targets, target.Len(), lm.Options{Threads: c.Threads, PruneFrom: 4, KeepIfRepetitive: true})
	if err != nil {
		return nil, err
	}
	m.language = ngrams.Compile()
	if m.segment, err = bitext.Build(ctx, pairs, c.Threads); err != nil {
		return nil, err
	}
	m.monolingual, err = c.index(ctx, monolingual)
	return m, err
}

// index reads texts as the model's target words. Any other word parts its neighbours.
func (c *Corpus) index(ctx context.Context, texts []iter.Seq2[string, error]) (*bitext.Monolingual, error) {
	_, target := c.Model.Words()
	var batches [][]uint32
	for _, lines := range texts {
		const batchSize = 64 // lines in one task
		err := parallel.Ordered(ctx, c.Threads, parallel.Batches(lines, batchSize),
			func(_ int, batch []string) (words []uint32, _ error) {
				for _, line := range batch {
					words = append(append(words, c.Model.TargetWords(line)...), bitext.Boundary)
				}
				for i, word := range words {
					if word >= uint32(target.Len()) {
						words[i] = bitext.Boundary
					}
				}
				return words, nil
			},
			func(words []uint32, _ bool) error { batches = append(batches, words); return nil })
		if err != nil {
			return nil, err
		}
	}
	return bitext.IndexMonolingual(batches), nil
}
