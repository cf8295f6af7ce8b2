package greedy

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// Train learns the channel from a corpus: from its word links, or else afresh, by way of Models 1 to 3.
func Train(ctx context.Context, corpus *bitext.Corpus, afresh bool, o ibm.Options) (*ibm.Model4, error) {
	var pairs []ibm.Pair
	var alignments []ibm.Alignment
	for _, pair := range corpus.Pairs() {
		pairs = append(pairs, ibm.Pair{English: pair.Target.Words, French: pair.Source.Words})
		if !afresh {
			alignments = append(alignments, strongestLinks(corpus, &pair))
		}
	}
	if afresh {
		return ibm.Train(ctx, pairs, o)
	}
	return ibm.Transfer(ctx, pairs, alignments, o.Threads)
}

// strongestLinks leaves each source word the one link that Model 4 allows it: that to the
// target word which most often gives it.
func strongestLinks(corpus *bitext.Corpus, pair *bitext.Pair) ibm.Alignment {
	alignment := make(ibm.Alignment, len(pair.Source.Words))
	for j, span := range pair.Source.Spans {
		alignment[j] = ibm.Empty
		strongest := float32(-1)
		for i := int(span.First); span.Aligned() && i <= int(span.Last); i++ {
			word := pair.Target.Words[i]
			share := float32(corpus.Links(pair.Source.Words[j], word)) / float32(corpus.Links(bitext.AnyWord, word)+1)
			if share > strongest && pair.Linked(j, i) {
				alignment[j], strongest = int16(i), share
			}
		}
	}
	return alignment
}
