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
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/store"
)

const invertedPrefix = "inverted/"

// An Index is the inverted index of one memory's sources. It is safe for
// concurrent use, and valid for as long as the view it was opened on.
type Index struct {
	segments []*inverted.Segment
	removed  *roaring.Bitmap
}

// Open returns the index as of the last Update that view has seen.
func Open(view *store.View, memory store.Memory) (*Index, error) {
	spans, err := listSegments(view, memory.ID, invertedPrefix)
	if err != nil {
		return nil, err
	}
	x := &Index{segments: make([]*inverted.Segment, len(spans))}
	for i, span := range spans {
		name := span.name(invertedPrefix)
		data, err := view.Blob(memory.ID, name)
		if err == nil {
			x.segments[i], err = inverted.Decode(data)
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
func (x *Index) Segments() []*inverted.Segment { return x.segments }

// Removed reports whether an example that a segment still lists is gone.
func (x *Index) Removed(id uint32) bool { return x.removed.Contains(id) }
