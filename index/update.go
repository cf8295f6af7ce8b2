package index

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

const (
	// segmentBytes of source text end a segment of long examples early, which
	// holds the memory for building it to about 200 MB.
	segmentBytes = 24 << 20
	// splitBatch examples are tokenised as one task: enough to hide the cost of
	// handing it over, and few enough that waiting results take little memory.
	splitBatch = 128
	// A segment is worth rebuilding when one in wasteShare of its examples is gone.
	wasteShare = 4
)

// Update indexes the examples added since the last call. The work is in proportion
// to what was added, and the stored bytes do not depend on the number of threads.
func Update(ctx context.Context, tx *store.Tx, memory store.Memory, threads int) error {
	from, behind, err := catchUpSegments(tx, memory.ID, invertedPrefix)
	if err != nil || !behind {
		return err
	}
	return writeInverted(ctx, tx, memory, from, threads)
}

// Compact is an Update that also does the work too large for one: it merges
// what many single additions have left, and rebuilds segments that have lost many
// examples. Results stay the same; look-up gets faster.
func Compact(ctx context.Context, tx *store.Tx, memory store.Memory, threads int) error {
	spans, err := listSegments(tx.View, memory.ID, invertedPrefix)
	if err != nil {
		return err
	}
	x, err := Open(tx.View, memory)
	if err != nil {
		return err
	}
	keep := mergePoint(spans, 0, segmentExamples)
	if i := slices.IndexFunc(x.segments[:keep], x.wasteful); i >= 0 {
		keep = i
	}
	from, err := dropSegments(tx, memory.ID, invertedPrefix, spans, keep)
	if err != nil {
		return err
	}
	return writeInverted(ctx, tx, memory, from, threads)
}

// Rebuild makes the inverted index anew, whatever state it is in, under the present tokeniser's
// stamp. A suffix index made under another must be dropped in the same transaction.
func Rebuild(ctx context.Context, tx *store.Tx, memory store.Memory, threads int) error {
	if err := errors.Join(tx.DeleteBlobs(memory.ID, invertedPrefix), tx.DeleteBlobs(memory.ID, tokenizerPrefix)); err != nil {
		return err
	}
	return writeInverted(ctx, tx, memory, 1, threads)
}

func (x *Index) wasteful(s *inverted.Segment) bool {
	gone := 0
	for entry := range uint32(s.Len()) {
		if x.Removed(s.ID(entry)) {
			gone++
		}
	}
	return gone*wasteShare >= s.Len()
}

// A source is the part of an example that the inverted index needs.
type source struct {
	id   uint32
	text string
}

// writeInverted writes segments for all examples from the given id on.
func writeInverted(ctx context.Context, tx *store.Tx, memory store.Memory, from uint32, threads int) error {
	if err := stampTokenizer(tx, memory.ID); err != nil {
		return err
	}
	for {
		sources, more, err := readSources(tx.View, memory.ID, from)
		if err != nil || len(sources) == 0 {
			return err
		}
		data, err := buildInverted(ctx, sources, sourceTokenizer(memory), threads)
		if err != nil {
			return err
		}
		span := segmentSpan{first: sources[0].id, last: sources[len(sources)-1].id, examples: len(sources)}
		if err := tx.PutBlob(memory.ID, span.name(invertedPrefix), data); err != nil || !more {
			return err
		}
		from = span.last + 1
	}
}

// readSources returns as many sources as one segment takes.
func readSources(view *store.View, memory, from uint32) (sources []source, more bool, err error) {
	size := 0
	for example, err := range view.Examples(memory, from) {
		if err != nil {
			return nil, false, err
		}
		if len(sources) == segmentExamples || size >= segmentBytes {
			return sources, true, nil
		}
		sources = append(sources, source{example.ID, strings.Clone(example.Source)}) // or it would hold on to the whole record
		size += len(example.Source)
	}
	return sources, false, nil
}

func buildInverted(ctx context.Context, sources []source, tokenizer *text.Tokenizer, threads int) ([]byte, error) {
	builder := inverted.NewBuilder()
	batches := func(yield func([]source, error) bool) {
		for batch := range slices.Chunk(sources, splitBatch) {
			if !yield(batch, nil) {
				return
			}
		}
	}
	split := func(_ int, batch []source) ([]inverted.Source, error) {
		result := make([]inverted.Source, len(batch))
		for i, source := range batch {
			result[i] = inverted.NewSource(source.id, tokenizer.Split(source.text))
		}
		return result, nil
	}
	err := parallel.Ordered(ctx, threads, batches, split, func(batch []inverted.Source, _ bool) error {
		for _, source := range batch {
			builder.Add(source)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return builder.Encode(ctx, threads)
}
