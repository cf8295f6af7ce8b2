package index

import (
	"fmt"

	"github.com/precedent-mt/precedent/store"
)

const (
	// segmentExamples is the most that a segment is given. It bounds the memory for
	// building one, and keeps a query's counters in the processor's cache.
	segmentExamples = 1 << 18
	// An update may rebuild mergeFactor times what it adds, or smallMerge examples
	// if that is more: some milliseconds, once in as many single additions.
	mergeFactor = 4
	smallMerge  = 2048

	// The fixed width makes names sort by id.
	spanFormat = "%08x-%08x-%08x"
)

// A segmentSpan is what a segment's blob name says, so that merges are planned
// without reading any segment. A series of segments shares a name prefix, and its
// spans do not overlap.
type segmentSpan struct {
	first, last uint32 // the example ids covered, both included
	examples    int    // how many were live when it was written
}

func (s segmentSpan) name(prefix string) string {
	return prefix + fmt.Sprintf(spanFormat, s.first, s.last, s.examples)
}

// listSegments returns a series' spans, oldest first.
func listSegments(view *store.View, memory uint32, prefix string) ([]segmentSpan, error) {
	if err := CheckTokenizer(view, memory); err != nil {
		return nil, err
	}
	names := view.Blobs(memory, prefix)
	spans := make([]segmentSpan, len(names))
	for i, name := range names {
		s := &spans[i]
		if _, err := fmt.Sscanf(name[len(prefix):], spanFormat, &s.first, &s.last, &s.examples); err != nil {
			return nil, fmt.Errorf("index segment %s has a damaged name: %w", name, err)
		}
	}
	return spans, nil
}

// nextUncovered returns the first example id after the spans.
func nextUncovered(spans []segmentSpan) uint32 {
	if len(spans) == 0 {
		return 1
	}
	return spans[len(spans)-1].last + 1
}

// mergePoint returns how many segments to keep when added examples arrive; the
// others are rebuilt along with them, into at most budget examples. A segment
// merges once it is no larger than all that came after it. So it at least doubles
// each time, and an example is rebuilt only a logarithmic number of times.
func mergePoint(spans []segmentSpan, added, budget int) int {
	keep, newer := len(spans), added
	for i := len(spans) - 1; i >= 0 && newer+spans[i].examples <= budget; i-- {
		if spans[i].examples <= newer {
			keep = i
		}
		newer += spans[i].examples
	}
	return keep
}

// dropSegments deletes all but the first keep segments, and returns the id from
// which examples are then uncovered.
func dropSegments(tx *store.Tx, memory uint32, prefix string, spans []segmentSpan, keep int) (from uint32, err error) {
	for _, span := range spans[keep:] {
		if err := tx.DeleteBlob(memory, span.name(prefix)); err != nil {
			return 0, err
		}
	}
	return nextUncovered(spans[:keep]), nil
}

// catchUpSegments reports whether a series is behind the memory. If so, it
// deletes the segments that are due to merge with the new examples, and the
// caller must write segments for every example with an id of at least from.
func catchUpSegments(tx *store.Tx, memory uint32, prefix string) (from uint32, behind bool, err error) {
	spans, err := listSegments(tx.View, memory, prefix)
	if err != nil {
		return 0, false, err
	}
	added := 0
	for _, err := range tx.Examples(memory, nextUncovered(spans)) {
		if err != nil {
			return 0, false, err
		}
		// Counting on would change nothing when there is no merge to plan.
		if added++; len(spans) == 0 || added == segmentExamples {
			break
		}
	}
	if added == 0 {
		return 0, false, nil
	}
	budget := min(max(smallMerge, mergeFactor*added), segmentExamples)
	from, err = dropSegments(tx, memory, prefix, spans, mergePoint(spans, added, budget))
	return from, true, err
}
