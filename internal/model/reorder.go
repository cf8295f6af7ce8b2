package model

import (
	"context"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/preorder"
	"github.com/precedent-mt/precedent/store"
)

// Reordered returns the text with its sources pre-ordered. They are read again from the view,
// since a parser needs more than word ids.
func (t *Text) Reordered(ctx context.Context, view *store.View, o *Orderer, threads int) (*Text, error) {
	sources := func(yield func(string, error) bool) {
		for i := range t.pairs {
			if example, err := view.Example(t.pairs[i].Example); !yield(example.Source, err) {
				return
			}
		}
	}
	reordered, next := *t, 0
	reordered.orderer, reordered.pairs = o, slices.Clone(t.pairs)
	err := parallel.Ordered(ctx, threads, parallel.Batches(sources, readBatch),
		func(_ int, batch []string) ([][]int, error) {
			orders := make([][]int, len(batch))
			for i, raw := range batch {
				s := plain(t.Source, raw)
				orders[i] = o.order(s, t.Source.SourceKeys(s), nil)
			}
			return orders, nil
		},
		func(orders [][]int, _ bool) error {
			for _, order := range orders {
				reordered.pairs[next].order = narrowed(order)
				next++
			}
			return nil
		})
	return &reordered, err
}

func narrowed(order []int) []uint8 {
	narrow := make([]uint8, len(order))
	for i, token := range order {
		narrow[i] = uint8(token)
	}
	return narrow
}

// arrange puts the words of a pair into the order of its tokens. Starts has the first word of each.
func (p *pair) arrange(starts []uint16) {
	written, n := p.Source, len(p.Source.Words)
	p.Source, p.Places = bitext.Sentence{Words: make([]uint32, 0, n), Forms: make([]bitext.Form, 0, n)}, make([]uint8, 0, n)
	for _, token := range p.order {
		end := n
		if int(token)+1 < len(starts) {
			end = int(starts[token+1])
		}
		for word := int(starts[token]); word < end; word++ {
			p.Source.Words, p.Source.Forms = append(p.Source.Words, written.Words[word]), append(p.Source.Forms, written.Forms[word])
			p.Places = append(p.Places, uint8(word))
		}
	}
	p.twins = slices.Clone(p.twins)
	for i := range p.twins {
		p.twins[i].Source = uint16(slices.Index(p.Places, uint8(p.twins[i].Source)))
	}
}

// LearnOrder learns an orderer from the text's alignment, but for the examples held out,
// which may be nil. The text must be as written.
func (t *Text) LearnOrder(ctx context.Context, a *Aligned, heldOut *roaring.Bitmap, threads int, progress func(done, total int)) (*Orderer, error) {
	parts := make([]int, t.source.Len())
	for word := range parts {
		parts[word] = len(split(a.base.splitter, t.source.Word(uint32(word))))
	}
	var examples []preorder.Example
	aligned := a.pairs // less those that splitting made too long
	for i := range t.pairs {
		p := &t.pairs[i]
		if len(aligned) == 0 || aligned[0].Example != p.Example {
			continue
		}
		spans := aligned[0].AsWritten().Source.Spans
		if aligned = aligned[1:]; heldOut != nil && heldOut.Contains(p.Example) {
			continue
		}
		ranks := make(preorder.Ranks, len(p.Source.Words))
		for token, word := range p.Source.Words {
			ranks[token], spans = rankOf(spans[:parts[word]]), spans[parts[word]:]
		}
		examples = append(examples, preorder.Example{Words: p.Source.Words, Ranks: ranks})
	}
	learned, err := preorder.Train(ctx, examples, t.source, threads, progress)
	return &Orderer{learned: learned}, err
}

// rankOf places some source words by the middle of their translations.
func rankOf(spans []bitext.Span) int16 {
	first, last := bitext.MaxWords, -1
	for _, span := range spans {
		if span.Aligned() {
			first, last = min(first, int(span.First)), max(last, int(span.Last))
		}
	}
	if last < 0 {
		return preorder.Unlinked
	}
	return int16(first + last)
}

// Crossing returns the share of the pairs of linked source words whose translations are the
// other way round: as they were written, and as the models see them.
func (a *Aligned) Crossing() (written, seen float64) {
	const enough = 5000 // examples, for two digits
	var before, after preorder.Crossings
	var ranks [2][bitext.MaxWords]int16
	for i := 0; i < len(a.pairs); i += 1 + len(a.pairs)/enough {
		p := &a.pairs[i]
		for word := range p.Source.Spans {
			place := word
			if p.Places != nil {
				place = int(p.Places[word])
			}
			rank := rankOf(p.Source.Spans[word : word+1])
			ranks[0][place], ranks[1][word] = rank, rank
		}
		before.Add(ranks[0][:len(p.Source.Spans)])
		after.Add(ranks[1][:len(p.Source.Spans)])
	}
	return before.Share(), after.Share()
}

// PairsAsWritten is Pairs, with the source words in the order in which they were written.
func (m *Model) PairsAsWritten() []bitext.Pair {
	pairs := m.Pairs()
	for i := range pairs {
		pairs[i] = pairs[i].AsWritten()
	}
	return pairs
}

// CorpusAsWritten returns the model's corpus, or if that is pre-ordered, one made of PairsAsWritten.
func (m *Model) CorpusAsWritten(ctx context.Context, threads int) (*bitext.Corpus, error) {
	if m.orderer == nil {
		return m.Corpus, nil
	}
	segment, err := bitext.Build(ctx, m.PairsAsWritten(), threads)
	return &bitext.Corpus{Segments: []*bitext.Segment{segment}}, err
}
