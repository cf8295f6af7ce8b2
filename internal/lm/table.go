package lm

import (
	"encoding/binary"
	"math/bits"
)

// A key is the hash of an n-gram, taken from its newest word back to its oldest.
// The top 32 bits choose its bucket, and 30 of the others are its fingerprint.
type key uint64

// before returns the key of the n-gram that has one more word at its start.
// The zero key stands for no words.
func (k key) before(word uint32) key {
	high, low := bits.Mul64(uint64(k)^uint64(word)^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return key(high ^ low)
}

// tag is the part of the fingerprint that a bucket compares for all its slots
// at once. It is never zero, which marks a free slot.
func (k key) tag() uint8 { return max(uint8(k), 1) }

// check is the rest of the fingerprint, where it lies in an entry.
func (k key) check() entry { return entry(k) & checkBits }

// An entry is what a table knows of an n-gram. From the top: 16 bits of cost
// (the negated log probability), 16 of back-off weight, two flags, 22 bits of
// fingerprint, and 8 bits that are not its own.
type entry uint64

const (
	// extendsLeft marks the suffix of a longer n-gram. Without it a query can stop.
	extendsLeft entry = 1 << 31
	// extendsRight marks an n-gram that bears on the next word, so that a state must keep it.
	extendsRight entry = 1 << 30
	checkBits    entry = 1<<30 - 1<<8
)

func newEntry(cost uint16, backoff int16) entry { return entry(cost)<<48 | entry(uint16(backoff))<<32 }

func (e entry) cost() int32     { return int32(e >> 48) }
func (e entry) backoff() uint16 { return uint16(e >> 32) }

const (
	bucketSlots = 8
	entryBytes  = 7
)

// A bucket is one cache line: eight tags, then eight entries. Slots fill in order.
type bucket [bucketSlots * (1 + entryBytes)]byte

func (b *bucket) tags() uint64 { return binary.LittleEndian.Uint64(b[:]) }
func (b *bucket) full() bool   { return b[bucketSlots-1] != 0 }

// word returns eight bytes whose top seven are the entry in a slot.
func (b *bucket) word(slot int) []byte { return b[bucketSlots-1+slot%bucketSlots*entryBytes:] }

// matches has the top bit set in each byte whose slot has the tag, and now and
// then in a later one.
func (b *bucket) matches(tag uint8) uint64 {
	const ones = 0x0101010101010101
	difference := b.tags() ^ ones*uint64(tag)
	return (difference - ones) &^ difference & (ones << 7)
}

// A table holds the n-grams of one length. What does not fit in its own bucket
// goes to the next with room. The last bucket is never full, so a search ends.
type table struct {
	buckets []bucket
	homes   uint64 // the number of buckets that keys point at; the rest take overflow
}

func newTable(entries, percentFull int) table {
	homes := uint64(entries)*100/uint64(percentFull*bucketSlots) + 1
	const roomForOverflow = 64
	return table{buckets: make([]bucket, homes+1, homes+roomForOverflow), homes: homes}
}

func (t *table) home(k key) uint64 { return uint64(k) >> 32 * t.homes >> 32 }

func (t *table) insert(k key, e entry) {
	i := t.home(k)
	for t.buckets[i].full() {
		i++
	}
	b := &t.buckets[i]
	slot := (bits.Len64(b.tags()) + 7) / 8
	b[slot] = k.tag()
	word := b.word(slot)
	binary.LittleEndian.PutUint64(word, uint64(e|k.check())|uint64(word[0]))
	if t.buckets[len(t.buckets)-1].full() {
		t.buckets = append(t.buckets, bucket{})
	}
}

func (t *table) find(k key) (entry, bool) {
	for i := t.home(k); ; i++ {
		b := &t.buckets[i]
		for matches := b.matches(k.tag()); matches != 0; matches &= matches - 1 {
			e := entry(binary.LittleEndian.Uint64(b.word(bits.TrailingZeros64(matches) / 8)))
			if e&checkBits == k.check() {
				return e, true
			}
		}
		if !b.full() {
			return 0, false
		}
	}
}

func (t *table) bucket(k key) *bucket { return &t.buckets[t.home(k)] }
