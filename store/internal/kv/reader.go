package kv

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2"
)

// changes are writes that no Pebble table holds yet. A nil value is a deletion.
type changes map[string][]byte

type entry struct {
	key   string
	value []byte
	start uint64 // the key's first bytes, which decide most comparisons without a cache miss
}

func newEntry(key string, value []byte) entry {
	var start [8]byte
	copy(start[:], key)
	return entry{key, value, binary.BigEndian.Uint64(start[:])}
}

func compareEntries(a, b entry) int {
	if a.start != b.start {
		return cmp.Compare(a.start, b.start)
	}
	return strings.Compare(a.key, b.key)
}

// sorted returns the entries from lower up to upper, or to the end if that is empty.
func (c changes) sorted(lower, upper string) []entry {
	var entries []entry
	if upper == "" {
		entries = make([]entry, 0, len(c))
	}
	for key, value := range c {
		if key >= lower && (upper == "" || key < upper) {
			entries = append(entries, newEntry(key, value))
		}
	}
	slices.SortFunc(entries, compareEntries)
	return entries
}

// A Reader reads Pebble's tables through the changes made since.
type Reader struct {
	tables *pebble.DB // nil in an empty database
	logged changes

	// The rest is set only in a transaction.
	pending  changes
	appended []entry  // new keys, ascending; pending overrides them
	spilled  *spilled // nil until changes have been moved into tables
}

func (r *Reader) changed(key []byte) (value []byte, ok bool) {
	if value, ok = r.pending[string(key)]; ok {
		return value, true
	}
	if i, ok := r.findAppended(key); ok {
		return r.appended[i].value, true
	}
	value, ok = r.logged[string(key)]
	return value, ok
}

func (r *Reader) findAppended(key []byte) (int, bool) {
	if len(r.appended) == 0 || string(key) < r.appended[0].key {
		return 0, false
	}
	return slices.BinarySearchFunc(r.appended, newEntry(string(key), nil), compareEntries)
}

// changedBetween returns, in order, all changes to keys from lower up to upper.
func (r *Reader) changedBetween(lower, upper []byte) []entry {
	entries := r.allChanges().sorted(string(lower), string(upper))
	first, _ := r.findAppended(lower)
	end, _ := r.findAppended(upper)
	for _, e := range r.appended[first:end] {
		if _, overridden := r.pending[e.key]; !overridden {
			entries = append(entries, e)
		}
	}
	slices.SortFunc(entries, compareEntries)
	return entries
}

func (r *Reader) allChanges() changes {
	if len(r.logged) == 0 {
		return r.pending
	}
	all := maps.Clone(r.logged)
	maps.Copy(all, r.pending)
	return all
}

// Get returns the value of a key, which may be kept and appended to, but not altered.
func (r *Reader) Get(key []byte) (value []byte, found bool, err error) {
	if value, ok := r.changed(key); ok || r.tables == nil {
		return value, value != nil, nil
	}
	if r.spilled != nil && !r.spilled.mayHave(key) {
		return r.spilled.before.Get(key)
	}
	value, closer, err := r.tables.Get(key)
	if errors.Is(err, pebble.ErrNotFound) {
		return nil, false, nil
	} else if err != nil {
		return nil, false, readError(err)
	}
	return bytes.Clone(value), true, closer.Close()
}

// Scan visits the keys from lower up to but not including upper, in order, until
// visit returns false. Key and value are lent for the call only. Writes made
// during the scan do not show in it.
func (r *Reader) Scan(lower, upper []byte, visit func(key, value []byte) bool) error {
	changed := r.changedBetween(lower, upper)
	var key []byte
	visitChanged := func() bool {
		first := changed[0]
		changed = changed[1:]
		key = append(key[:0], first.key...)
		return first.value == nil || visit(key, first.value)
	}
	if r.tables != nil {
		stored, err := r.tables.NewIter(&pebble.IterOptions{LowerBound: lower, UpperBound: upper})
		if err != nil {
			return readError(err)
		}
		defer stored.Close()
		for stored.First(); stored.Valid(); stored.Next() {
			replaced := false
			for len(changed) > 0 && changed[0].key <= string(stored.Key()) {
				replaced = changed[0].key == string(stored.Key())
				if !visitChanged() {
					return nil
				}
			}
			if replaced {
				continue
			}
			if value, err := stored.ValueAndErr(); err != nil || !visit(stored.Key(), value) {
				return readError(err)
			}
		}
		if err := stored.Error(); err != nil {
			return readError(err)
		}
	}
	for len(changed) > 0 {
		if !visitChanged() {
			break
		}
	}
	return nil
}
