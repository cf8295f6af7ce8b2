package kv

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math/bits"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/objstorage"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/sstable/block"
	"github.com/cockroachdb/pebble/v2/sstable/colblk"
)

// This file reads what is left of a Pebble table. Pebble's own iterators stop at the first
// bad block, and read nothing of a table that has lost its end.

const (
	// A block is followed by a byte that names its compression, and a checksum of both.
	checksumSize = 4
	// A block of entries has a column for each part of a key and these further ones, and
	// says so after a number of its own. No other kind of block has as many.
	entryColumns  = 5
	entryPreamble = 4
)

// tableEntries yields the entries of a table's sound blocks, lent for the call. A nil
// value is a deletion.
func tableEntries(ctx context.Context, table []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		options := pebbleOptions(nil)
		schema := options.KeySchemas[options.KeySchema]
		blocks, ok := listedBlocks(ctx, table, options)
		if !ok {
			blocks = leadingBlocks(table)
		}
		for _, stored := range blocks {
			data := expand(stored)
			if len(data) < entryPreamble+binary.Size(colblk.Header{}) {
				continue
			}
			if h := colblk.DecodeHeader(data[entryPreamble:]); h.Version != colblk.Version1 || int(h.Columns) != len(schema.ColumnTypes)+entryColumns {
				return // the table's index has begun
			}
			var decoder colblk.DataBlockDecoder
			var entries colblk.DataBlockIter
			decoder.Init(schema, data)
			entries.InitOnce(schema, options.Comparer, nil)
			if entries.Init(&decoder, block.IterTransforms{}) != nil {
				continue
			}
			for e := entries.First(); e != nil; e = entries.Next() {
				var value []byte
				if kind := e.Kind(); kind == pebble.InternalKeyKindSet || kind == pebble.InternalKeyKindSetWithDelete {
					value = e.InPlaceValue()
				}
				if !yield(e.K.UserKey, value) {
					return
				}
			}
		}
	}
}

// listedBlocks returns the sound blocks among those in the table's index, if that can be read.
func listedBlocks(ctx context.Context, table []byte, options *pebble.Options) (blocks [][]byte, ok bool) {
	if checkFooter(bytes.NewReader(table), int64(len(table))) != nil {
		return nil, false
	}
	var file objstorage.MemObj
	_ = file.Write(table) // it only appends to a buffer
	reader, err := sstable.NewReader(ctx, &file, options.MakeReaderOptions())
	if err != nil {
		return nil, false
	}
	defer reader.Close()
	layout, err := reader.Layout()
	if err != nil {
		return nil, false
	}
	for _, handle := range layout.Data {
		end := handle.Offset + handle.Length + 1
		if end+checksumSize <= uint64(len(table)) && endsBlock(checksum(table[handle.Offset:end]), table[end:]) {
			blocks = append(blocks, table[handle.Offset:end])
		}
	}
	return blocks, true
}

// leadingBlocks finds the blocks before the first damage without an index: one ends wherever
// the bytes so far are followed by their checksum.
func leadingBlocks(table []byte) (blocks [][]byte) {
	polynomial := crc32.MakeTable(crc32.Castagnoli)
	start, sum := 0, uint32(0)
	for end := 1; end+checksumSize <= len(table); end++ {
		if sum = crc32.Update(sum, polynomial, table[end-1:end]); endsBlock(sum, table[end:]) {
			blocks = append(blocks, table[start:end])
			end += checksumSize
			start, sum = end, 0
		}
	}
	return blocks
}

// endsBlock reports whether rest begins with a checksum, masked in the manner of LevelDB.
func endsBlock(sum uint32, rest []byte) bool {
	const mask = 0xa282ead8
	return bits.RotateLeft32(sum, -15)+mask == binary.LittleEndian.Uint32(rest)
}

// expand returns a block's content, or nil. Pebble panics on a compression that it does not know.
func expand(stored []byte) (data []byte) {
	defer func() {
		if recover() != nil {
			data = nil
		}
	}()
	compression, content := block.CompressionIndicator(stored[len(stored)-1]), stored[:len(stored)-1]
	size, err := block.DecompressedLen(compression, content)
	if err != nil {
		return nil
	}
	data = make([]byte, size, size+alignment)
	if block.DecompressInto(compression, content, data) != nil {
		return nil
	}
	return data
}

// alignment is room to spare after a block. It lifts even a tiny one out of the allocator's
// unaligned class, and lets the decoder point just past its end.
const alignment = 16
