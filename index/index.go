// Package index finds a memory's examples by the words in them.
//
// The inverted index serves fuzzy look-up and the suffix index serves fragments.
// Both live in the store as immutable segments, each of which covers a range of
// example ids and is used straight from its stored bytes, so opening costs the
// same at any size. New examples get a new segment, and small segments merge as
// the digits of a binary counter do (Bentley and Saxe 1980). A removed example
// stays in its segment, hidden by a tombstone, until that segment is rebuilt.
//
// The concordance serves phrase search on both sides. It is a bleve index beside
// the store: a cache that catches up when a search needs it.
package index

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

const (
	invertedPrefix = "inverted/"
	// segmentBytes of source text end a segment of long examples early, which
	// holds the memory for building it to about 200 MB.
	segmentBytes = 24 << 20
	// splitBatch examples are tokenised as one task: enough to hide the cost of
	// handing it over, and few enough that waiting results take little memory.
	splitBatch = 128
	// A segment is worth rebuilding when one in wasteShare of its examples is gone.
	wasteShare = 4
)

// An Index is the inverted index of one memory's sources. It is safe for
// concurrent use, and valid for as long as the view it was opened on.
type Index struct {
	segments []*Segment
	removed  *roaring.Bitmap
}

// Open returns the index as of the last Update that view has seen.
func Open(view *store.View, memory store.Memory) (*Index, error) {
	spans, err := listSegments(view, memory.ID, invertedPrefix)
	if err != nil {
		return nil, err
	}
	x := &Index{segments: make([]*Segment, len(spans))}
	for i, span := range spans {
		name := span.name(invertedPrefix)
		data, err := view.Blob(memory.ID, name)
		if err == nil {
			x.segments[i], err = decodeInverted(data)
		}
		if err != nil {
			return nil, fmt.Errorf("index segment %s: %w", name, err)
		}
	}
	if x.removed, err = view.Removed(memory.ID); err != nil {
		return nil, err
	}
	return x, nil
}

// Segments returns the segments, oldest first. The slice is read-only.
func (x *Index) Segments() []*Segment { return x.segments }

// Removed reports whether an example that a segment still lists is gone.
func (x *Index) Removed(id uint32) bool { return x.removed.Contains(id) }

// Update indexes the examples added since the last call. The tokenizer is that
// of the memory's source language. The work is in proportion to what was added,
// and the stored bytes do not depend on the number of threads.
func Update(ctx context.Context, tx *store.Tx, memory store.Memory, tokenizer *text.Tokenizer, threads int) error {
	from, behind, err := catchUpSegments(tx, memory.ID, invertedPrefix)
	if err != nil || !behind {
		return err
	}
	return writeInverted(ctx, tx, memory.ID, from, tokenizer, threads)
}

// Compact is an Update that also does the work too large for one: it merges
// what many single additions have left, and rebuilds segments that have lost many
// examples. Results stay the same; look-up gets faster.
func Compact(ctx context.Context, tx *store.Tx, memory store.Memory, tokenizer *text.Tokenizer, threads int) error {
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
	return writeInverted(ctx, tx, memory.ID, from, tokenizer, threads)
}

func (x *Index) wasteful(s *Segment) bool {
	gone := 0
	for _, id := range s.ids {
		if x.Removed(id) {
			gone++
		}
	}
	return gone*wasteShare >= len(s.ids)
}

// A source is the part of an example that the inverted index needs.
type source struct {
	id   uint32
	text string
}

// writeInverted writes segments for all examples from the given id on.
func writeInverted(ctx context.Context, tx *store.Tx, memory, from uint32, tokenizer *text.Tokenizer, threads int) error {
	if err := stampTokenizer(tx, memory); err != nil {
		return err
	}
	for {
		sources, more, err := readSources(tx.View, memory, from)
		if err != nil || len(sources) == 0 {
			return err
		}
		data, err := buildInverted(ctx, sources, tokenizer, threads)
		if err != nil {
			return err
		}
		span := segmentSpan{first: sources[0].id, last: sources[len(sources)-1].id, examples: len(sources)}
		if err := tx.PutBlob(memory, span.name(invertedPrefix), data); err != nil || !more {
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
	builder := newInvertedBuilder()
	batches := func(yield func([]source, error) bool) {
		for batch := range slices.Chunk(sources, splitBatch) {
			if !yield(batch, nil) {
				return
			}
		}
	}
	split := func(_ int, batch []source) ([]splitSource, error) {
		result := make([]splitSource, len(batch))
		for i, source := range batch {
			sentence := tokenizer.Split(source.text)
			result[i] = splitSource{source.id, sentence.Tokens, AppendForms(nil, sentence)}
		}
		return result, nil
	}
	err := parallel.Ordered(ctx, threads, batches, split, func(batch []splitSource, _ bool) error {
		for _, source := range batch {
			builder.add(source)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return builder.encode(ctx, threads)
}
