package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/store/internal/kv"
)

// A Tx is the transaction of one Update, and sees its own writes. Its reading
// methods may run concurrently with each other, but not with a write. If a write
// fails other than with ErrNotFound, the Update must be given up.
type Tx struct {
	*View
	ctx    context.Context
	writer *kv.Tx
	buffer []byte // for encoding records

	removedFrom       []uint32 // memories
	changedLargeBlobs bool
}

// CreateMemory adds an empty memory for a direction that has none.
func (t *Tx) CreateMemory(from, to string, tokenized bool) (Memory, error) {
	for _, memory := range t.header.Memories {
		if memory.From == from && memory.To == to {
			return Memory{}, fmt.Errorf("the store already has a memory from %s to %s", from, to)
		}
	}
	memory := Memory{ID: uint32(len(t.header.Memories) + 1), From: from, To: to, Tokenized: tokenized}
	t.header.Memories = append(t.header.Memories, memoryHeader{Memory: memory})
	return memory, nil
}

// Add stores an example under a new id; e.ID is ignored. If the memory has one
// with the same source, target and context, compared in NFC, Add changes nothing
// and returns the id of that duplicate.
func (t *Tx) Add(memory uint32, e Example) (id uint32, duplicate bool, err error) {
	m, err := t.memory(memory)
	if err != nil {
		return 0, false, err
	}
	if err := t.ctx.Err(); err != nil {
		return 0, false, err
	}
	identity := identify(e)
	sourceKey := identity.sourceKey(memory)
	list, _, err := t.reader.Get(sourceKey)
	if err != nil {
		return 0, false, err
	}
	if id, err := t.findDuplicate(list, identity); id != 0 || err != nil {
		return id, err == nil, err
	}
	if t.header.LastExample == math.MaxUint32 {
		return 0, false, errors.New("the store has used up its example ids; export it and import it into a new one")
	}
	t.header.LastExample++
	id = t.header.LastExample
	if m.First == 0 {
		m.First = id
	}
	m.Last = id
	m.Examples++
	t.buffer = appendRecord(t.buffer[:0], memory, e)
	if err := t.writer.Append(numberKey(examplePrefix, id), slices.Clone(t.buffer)); err != nil {
		return 0, false, err
	}
	return id, false, t.writer.Set(sourceKey, sourceList(list).with(id, identity.hash()))
}

// Remove removes an example, or returns ErrNotFound.
func (t *Tx) Remove(id uint32) error {
	record, err := t.record(id)
	if err != nil {
		return err
	}
	example, err := decodeRecord(id, record)
	if err != nil {
		return err
	}
	m, err := t.memory(recordMemory(record))
	if err != nil {
		return err
	}
	removed, err := t.Removed(m.ID)
	if err != nil {
		return err
	}
	sourceKey := identify(example).sourceKey(m.ID)
	list, _, err := t.reader.Get(sourceKey)
	if err != nil {
		return err
	}
	if list = sourceList(list).without(id); len(list) == 0 {
		err = t.writer.Delete(sourceKey)
	} else {
		err = t.writer.Set(sourceKey, list)
	}
	removed.Add(id)
	m.Examples--
	if !slices.Contains(t.removedFrom, m.ID) {
		t.removedFrom = append(t.removedFrom, m.ID)
	}
	return errors.Join(err, t.writer.Delete(numberKey(examplePrefix, id)))
}

// flush writes what the transaction has kept in decoded form.
func (t *Tx) flush() error {
	for _, memory := range t.removedFrom {
		t.removed[memory].RunOptimize()
		value, err := t.removed[memory].ToBytes()
		if err != nil {
			return err
		}
		if err := t.writer.Set(numberKey(removedPrefix, memory), value); err != nil {
			return err
		}
	}
	value, err := json.Marshal(t.header)
	if err != nil {
		return err
	}
	return t.writer.Set([]byte{headerPrefix}, value)
}
