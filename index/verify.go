package index

import (
	"bytes"
	"cmp"
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/store"
)

// Verify makes each segment of the inverted index again from the examples, and compares the bytes.
func Verify(ctx context.Context, view *store.View, memory store.Memory, threads int) error {
	spans, err := listSegments(view, memory.ID, invertedPrefix)
	if err != nil {
		return err
	}
	x, err := Open(view, memory)
	if err != nil {
		return err
	}
	live, tokenizer := 0, sourceTokenizer(memory)
	for i, span := range spans {
		name := span.name(invertedPrefix)
		if span.first < nextUncovered(spans[:i]) {
			return fmt.Errorf("%s overlaps the segment before it", name)
		}
		builder := inverted.NewBuilder()
		for source := range x.segments[i].Sources {
			if !x.Removed(source.ID) { // of a removed example, the segment has all that is left
				example, err := view.Example(source.ID)
				if err := cmp.Or(err, ctx.Err()); err != nil {
					return fmt.Errorf("%s: %w", name, err)
				}
				source = inverted.NewSource(source.ID, tokenizer.Split(example.Source))
				live++
			}
			builder.Add(source)
		}
		stored, err := view.Blob(memory.ID, name)
		if err != nil {
			return err
		}
		if made, err := builder.Encode(ctx, threads); err != nil {
			return err
		} else if !bytes.Equal(made, stored) {
			return fmt.Errorf("%s does not agree with the examples", name)
		}
	}
	if live != memory.Examples {
		return fmt.Errorf("it has %d of the %d examples", live, memory.Examples)
	}
	return nil
}
