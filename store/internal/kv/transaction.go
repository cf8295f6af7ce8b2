package kv

import (
	"bytes"
	"context"
	"errors"
	"iter"
)

const (
	// maxPending bounds the memory of a transaction: beyond it, writes go to the draft.
	maxPending = 32 << 20
	// maxAppended does the same for appended keys. Their tables overlap no others,
	// so it costs nothing to write them early.
	maxAppended = 16 << 20
	// entryOverhead is what the map spends on an entry beside its bytes.
	entryOverhead = 64
)

// A Tx is a transaction. It sees its own writes. Reads may run concurrently with
// each other, but not with a write.
type Tx struct {
	Reader
	ctx          context.Context
	dir          directory
	vital        []byte
	base         *State
	draft        *draft // nil while the writes would fit in memory
	pendingSize  int
	appendedSize int
}

// Update runs write as the only writer, and commits if it returns nil.
func (db *DB) Update(ctx context.Context, write func(*Tx) error) error {
	unlock, err := db.lockWriter(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	base, err := db.latest(true)
	if err != nil {
		return err
	}
	defer base.Release()
	tx := db.begin(ctx, base)
	defer tx.discardDraft()
	if base.outdated() {
		for _, upgrade := range db.options.Upgrades[base.checkpoint.format-1:] {
			if err := upgrade(tx); err != nil {
				return err
			}
		}
	}
	if err := write(tx); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return tx.commit()
}

func (db *DB) begin(ctx context.Context, base *State) *Tx {
	tx := &Tx{Reader: base.Reader, ctx: ctx, dir: db.directory, vital: db.options.Vital, base: base}
	tx.pending = changes{}
	return tx
}

// Set gives a key a value, which must not be empty and is not copied. The key
// must not begin with a zero byte.
func (t *Tx) Set(key, value []byte) error {
	t.pending[string(key)] = value
	if t.pendingSize += len(key) + len(value) + entryOverhead; t.pendingSize > maxPending {
		return t.spill()
	}
	return nil
}

// Append is Set for a key that has never been used, and is greater than all that
// were appended before. In a large transaction it saves hashing and sorting.
func (t *Tx) Append(key, value []byte) error {
	if t.draft == nil && t.pendingSize <= maxLogSize {
		return t.Set(key, value)
	}
	t.appended = append(t.appended, newEntry(string(key), value))
	if t.appendedSize += len(key) + len(value) + entryOverhead; t.appendedSize > maxAppended {
		return t.spillAppended()
	}
	return nil
}

// Delete removes a key.
func (t *Tx) Delete(key []byte) error { return t.Set(key, nil) }

// Load writes bulky values, in ascending order of key, to a table of their own,
// which Drop can later remove without rewriting anything. They are read by Scan,
// and their keys must never be given to Get or Set.
func (t *Tx) Load(entries iter.Seq2[[]byte, []byte]) error {
	if err := t.needDraft(); err != nil {
		return err
	}
	return t.draft.ingest(t.ctx, entries)
}

// Drop removes the keys from lower up to upper that Load wrote.
func (t *Tx) Drop(lower, upper []byte) error {
	if err := t.needDraft(); err != nil {
		return err
	}
	return t.draft.excise(t.ctx, lower, upper)
}

func (t *Tx) needDraft() (err error) {
	if t.draft == nil {
		if t.draft, err = t.dir.newDraft(t.base.checkpoint); err != nil {
			return err
		}
		t.tables = t.draft.tables
	}
	return nil
}

// spill moves all changes, the logged ones too, into the draft's tables.
func (t *Tx) spill() error {
	if err := t.spillAppended(); err != nil {
		return err
	}
	if err := t.ingest(t.allChanges().sorted("", "")); err != nil {
		return err
	}
	clear(t.pending)
	t.logged, t.pendingSize = nil, 0
	return nil
}

func (t *Tx) spillAppended() error {
	if err := t.ingest(t.appended); err != nil {
		return err
	}
	t.appended, t.appendedSize = t.appended[:0], 0
	return nil
}

func (t *Tx) ingest(entries []entry) error {
	if err := t.needDraft(); err != nil || len(entries) == 0 {
		return err
	}
	if t.spilled == nil {
		t.spilled = &spilled{before: &t.base.Reader}
	}
	for _, entry := range entries { // in a loop of their own, the cache misses overlap
		t.spilled.add(entry.key)
	}
	return t.draft.ingest(t.ctx, func(yield func(key, value []byte) bool) {
		var key []byte
		for _, entry := range entries {
			if key = append(key[:0], entry.key...); !yield(key, entry.value) {
				return
			}
		}
	})
}

func (t *Tx) commit() error {
	if t.fitsLog() {
		return t.base.appendRecord(encodeRecord(t.pending))
	}
	number := uint64(1)
	if t.base.Exists() {
		number += t.base.checkpoint.number
	}
	if err := t.finishDraft(number); err != nil {
		return err
	}
	if err := t.base.sealLog(); err != nil {
		return err
	}
	return t.dir.publish(number, nil)
}

// finishDraft makes the draft ready to be published under a number.
func (t *Tx) finishDraft(number uint64) error {
	spare := changes{}
	for _, first := range t.vital {
		err := t.Scan([]byte{first}, []byte{first + 1}, func(key, value []byte) bool {
			spare[string(key)] = bytes.Clone(value)
			return true
		})
		if err != nil {
			return err
		}
	}
	t.pending[nameKey] = []byte(checkpointName(number))
	if err := t.spill(); err != nil {
		return err
	}
	if err := errors.Join(t.draft.close(), t.ctx.Err()); err != nil {
		return err
	}
	return t.dir.writeFile(t.dir.join(draftName, spareName), bytes.NewReader(encodeRecord(spare)))
}

func (t *Tx) fitsLog() bool {
	return t.draft == nil && t.base.endsLog() && !t.base.outdated() && t.base.logConfirmed() &&
		t.base.logEnd+int64(t.pendingSize) <= maxLogSize && len(t.logged)+len(t.pending) <= MaxLogKeys
}

// discardDraft removes this transaction's draft, or that of a killed writer.
func (t *Tx) discardDraft() {
	if t.draft != nil {
		_ = t.draft.close()
	}
	_ = t.dir.fs.RemoveAll(t.dir.join(draftName))
}
