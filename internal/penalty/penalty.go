// Package penalty keeps the points that the examples of some origins lose in every match.
package penalty

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/store"
)

// BlobName is where a memory keeps its penalties.
const BlobName = "origins/penalties"

// A Table has the penalties of one memory. They are kept by id too, so that a search need
// not fetch an example to learn its origin.
type Table struct {
	Origins map[string]int // only those with a penalty

	examples map[int]*roaring.Bitmap // by points
	next     uint32                  // the first id that examples does not cover
}

type storedTable struct {
	Origins  map[string]int `json:"origins"`
	Examples map[int][]byte `json:"examples"`
	Next     uint32         `json:"next"`
}

// Open returns a memory's penalties, which are mostly none.
func Open(view *store.View, memory uint32) (*Table, error) {
	stored := storedTable{Origins: map[string]int{}}
	data, err := view.Blob(memory, BlobName)
	if err == nil {
		err = json.Unmarshal(data, &stored)
	}
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, fmt.Errorf("%s: %w", BlobName, err)
	}
	p := &Table{Origins: stored.Origins, examples: map[int]*roaring.Bitmap{}, next: stored.Next}
	for points, ids := range stored.Examples {
		p.examples[points] = roaring.New()
		if err := p.examples[points].UnmarshalBinary(ids); err != nil {
			return nil, fmt.Errorf("%s: %w", BlobName, err)
		}
	}
	return p, nil
}

// Of returns the points that an example loses. p may be nil.
func (p *Table) Of(example uint32) int {
	if p == nil || len(p.examples) == 0 {
		return 0
	}
	for points, ids := range p.examples { // an id is in at most one
		if ids.Contains(example) {
			return points
		}
	}
	return 0
}

// Set gives an origin a penalty, or with 0 lifts it. It reads all examples, and
// returns how many have that origin.
func Set(ctx context.Context, tx *store.Tx, memory uint32, origin string, points int) (int, error) {
	p, err := Open(tx.View, memory)
	if err != nil {
		return 0, err
	}
	if p.Origins[origin] = points; points == 0 {
		delete(p.Origins, origin)
	}
	clear(p.examples)
	p.next = 0
	return p.cover(ctx, tx, memory, origin)
}

// Update extends the penalties to the examples added since the last call.
func Update(ctx context.Context, tx *store.Tx, memory uint32) error {
	p, err := Open(tx.View, memory)
	if err == nil && len(p.Origins) > 0 {
		_, err = p.cover(ctx, tx, memory, "")
	}
	return err
}

// cover takes in the examples from p.next on, counts those of one origin, and stores p.
func (p *Table) cover(ctx context.Context, tx *store.Tx, memory uint32, origin string) (count int, err error) {
	for example, err := range tx.Examples(memory, p.next) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		if p.next = example.ID + 1; example.Origin == origin {
			count++
		}
		if points := p.Origins[example.Origin]; points > 0 {
			if p.examples[points] == nil {
				p.examples[points] = roaring.New()
			}
			p.examples[points].Add(example.ID)
		}
	}
	stored := storedTable{Origins: p.Origins, Examples: map[int][]byte{}, Next: p.next}
	for points, ids := range p.examples {
		ids.RunOptimize()
		if stored.Examples[points], err = ids.ToBytes(); err != nil {
			return 0, err
		}
	}
	data, err := json.Marshal(stored)
	if err != nil {
		return 0, err
	}
	return count, tx.PutBlob(memory, BlobName, data)
}

// Verify checks that each example has the penalty of its origin.
func Verify(ctx context.Context, view *store.View, memory uint32) error {
	p, err := Open(view, memory)
	if err != nil || len(p.Origins)+len(p.examples) == 0 {
		return err
	}
	for example, err := range view.Examples(memory, 0) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if p.Of(example.ID) != p.Origins[example.Origin] {
			return fmt.Errorf("example %d does not have the penalty of its origin", example.ID)
		}
	}
	return nil
}

// Rebuild gives the examples their origins' penalties again. If those cannot be read,
// it lifts them all and reports false.
func Rebuild(ctx context.Context, tx *store.Tx, memory uint32) (kept bool, err error) {
	p, err := Open(tx.View, memory)
	if err != nil || len(p.Origins) == 0 {
		return err == nil, tx.DeleteBlob(memory, BlobName)
	}
	clear(p.examples)
	p.next = 0
	_, err = p.cover(ctx, tx, memory, "")
	return true, err
}
