package index

import (
	"bytes"
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/store"
)

const suffixPrefix = "suffix/"

// Suffixes is the suffix index of one memory: its aligned examples, and the words
// in them. The first segment is what training saw, and stays as it is until the
// next training; later ones hold what was added since, and the words that it brought.
type Suffixes struct {
	Segments       []*bitext.Segment
	Source, Target *vocab.Vocabulary

	spans []segmentSpan
	sizes [][2]int // of the two vocabularies, up to and including each segment
}

// OpenSuffixes returns the suffix index of a trained memory.
func OpenSuffixes(view *store.View, memory uint32) (*Suffixes, error) {
	spans, err := listSegments(view, memory, suffixPrefix)
	if err != nil {
		return nil, err
	}
	if len(spans) == 0 {
		return nil, fmt.Errorf("suffix index: %w", store.ErrNotFound)
	}
	x := &Suffixes{spans: spans}
	for _, span := range spans {
		data, err := view.Blob(memory, span.name(suffixPrefix))
		if err == nil {
			err = x.decode(flat.NewReader(data))
		}
		if err != nil {
			return nil, fmt.Errorf("index segment %s: %w", span.name(suffixPrefix), err)
		}
	}
	return x, nil
}

func (x *Suffixes) decode(r *flat.Reader) error {
	source, target := vocab.Decode(r), vocab.Decode(r)
	x.Segments = append(x.Segments, bitext.Decode(r))
	if x.Segments[len(x.Segments)-1].DecodePlaces(r); r.Err() != nil {
		return r.Err()
	}
	if x.Source == nil {
		x.Source, x.Target = source.Extend(), target.Extend()
	} else {
		addWords(x.Source, source, 0)
		addWords(x.Target, target, 0)
	}
	x.sizes = append(x.sizes, [2]int{x.Source.Len(), x.Target.Len()})
	return nil
}

func addWords(to, from *vocab.Vocabulary, first int) *vocab.Vocabulary {
	for id := first; id < from.Len(); id++ {
		to.Add(from.Word(uint32(id)))
	}
	return to
}

// Replace makes x, fresh from training and so of one segment, the memory's whole
// suffix index. It covers the examples up to the id last.
func (x *Suffixes) Replace(tx *store.Tx, memory, last uint32) error {
	spans, err := listSegments(tx.View, memory, suffixPrefix)
	if err != nil {
		return err
	}
	if _, err := dropSegments(tx, memory, suffixPrefix, spans, 0); err != nil {
		return err
	}
	return putSuffixes(tx, memory, segmentSpan{1, last, x.Segments[0].Len()}, x.Source, x.Target, x.Segments[0])
}

func putSuffixes(tx *store.Tx, memory uint32, span segmentSpan, source, target *vocab.Vocabulary, segment *bitext.Segment) error {
	var w flat.Writer
	source.Encode(&w)
	target.Encode(&w)
	segment.Encode(&w)
	segment.EncodePlaces(&w)
	return tx.PutBlob(memory, span.name(suffixPrefix), w.Bytes())
}

// Next returns the first example id that the index does not cover.
func (x *Suffixes) Next() uint32 { return nextUncovered(x.spans) }

// Append stores the pairs of the examples from Next up to the id last, whose new
// words the caller has added to the vocabularies. Small segments are merged in with
// their alignments as they are. Afterwards x is out of date.
func (x *Suffixes) Append(ctx context.Context, tx *store.Tx, memory uint32, pairs []bitext.Pair, last uint32, threads int) error {
	removed, err := tx.Removed(memory)
	if err != nil {
		return err
	}
	keep := 1 + mergePoint(x.spans[1:], max(1, len(pairs)), max(smallMerge/suffixCost, mergeFactor*len(pairs)))
	var merged []bitext.Pair
	for _, segment := range x.Segments[keep:] {
		for i := range segment.Len() {
			if !removed.Contains(segment.Facts(i).Example) {
				merged = append(merged, bitext.Pair{})
				segment.Pair(i, &merged[len(merged)-1])
			}
		}
	}
	segment, err := bitext.Build(ctx, append(merged, pairs...), threads)
	if err != nil {
		return err
	}
	source, target := addWords(vocab.New(), x.Source, x.sizes[keep-1][0]), addWords(vocab.New(), x.Target, x.sizes[keep-1][1])
	first, err := dropSegments(tx, memory, suffixPrefix, x.spans, keep)
	if err != nil {
		return err
	}
	return putSuffixes(tx, memory, segmentSpan{first, last, segment.Len()}, source, target, segment)
}

// suffixCost is about how much longer an example takes to index here than in the
// inverted index.
const suffixCost = 2

// Verify sorts each segment's suffixes and counts its links again, and compares the bytes.
// Whether the pairs are those of the examples is for the model to say.
func (x *Suffixes) Verify(ctx context.Context, threads int) error {
	for i, segment := range x.Segments {
		name := x.spans[i].name(suffixPrefix)
		if x.spans[i].first != nextUncovered(x.spans[:i]) {
			return fmt.Errorf("the segment before %s is missing", name)
		}
		pairs := make([]bitext.Pair, segment.Len())
		for j := range pairs {
			segment.Pair(j, &pairs[j])
		}
		again, err := bitext.Build(ctx, pairs, threads)
		if err != nil {
			return err
		}
		var stored, made flat.Writer
		segment.Encode(&stored)
		if again.Encode(&made); !bytes.Equal(stored.Bytes(), made.Bytes()) {
			return fmt.Errorf("%s does not agree with its own pairs", name)
		}
	}
	return nil
}

// DropLearned removes the segments of the suffix index that have come since training.
func DropLearned(tx *store.Tx, memory uint32) error {
	spans, err := listSegments(tx.View, memory, suffixPrefix)
	if err != nil {
		return err
	}
	if len(spans) == 0 || spans[0].first != 1 {
		return fmt.Errorf("the first segment of the suffix index: %w", store.ErrNotFound)
	}
	_, err = dropSegments(tx, memory, suffixPrefix, spans, 1)
	return err
}

// DropSuffixes removes the whole suffix index.
func DropSuffixes(tx *store.Tx, memory uint32) error { return tx.DeleteBlobs(memory, suffixPrefix) }
