package kv

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/batchrepr"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// A log is a header and then records, each a length, a checksum and a Pebble
// batch. Bytes that are no record end it for good: they are a seal, or all that a
// killed writer got written. The header says how far the log is known to have been
// synced, which tells such an end from damage.
const (
	logHeaderSize    = 12
	recordHeaderSize = 8
	minRecordSize    = recordHeaderSize + batchrepr.HeaderLen
)

// Every process replays the log when it opens the database. These limits keep
// that to about two milliseconds.
const (
	maxLogSize = 4 << 20
	MaxLogKeys = 4096
)

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

func logHeader(synced int64) []byte {
	header := binary.LittleEndian.AppendUint64(nil, uint64(synced))
	return binary.LittleEndian.AppendUint32(header, checksum(header))
}

// syncedLength returns what a header says, or false if it fails its checksum.
func syncedLength(header []byte) (synced int64, ok bool) {
	if len(header) != logHeaderSize {
		return 0, false
	}
	synced = int64(binary.LittleEndian.Uint64(header))
	return synced, slices.Equal(header, logHeader(synced))
}

// lacksRecords reports whether a log of some size, whose records can be read up to end, may
// have lost committed ones. Without a sound header, nothing shows that what follows them was
// never committed; and one bad sector takes both the header and the first record.
func lacksRecords(header []byte, end, size int64) bool {
	if synced, ok := syncedLength(header); ok {
		return synced > end
	}
	return len(header) < logHeaderSize || size-end >= minRecordSize
}

func readHeader(log vfs.File) ([]byte, error) {
	header := make([]byte, logHeaderSize)
	if _, err := log.ReadAt(header, 0); err != nil {
		return nil, fmt.Errorf("the log of changes has no header: %w", err)
	}
	return header, nil
}

func encodeRecord(c changes) []byte {
	var batch pebble.Batch // without an index, its methods cannot fail
	for _, entry := range c.sorted("", "") {
		if entry.value == nil {
			_ = batch.Delete([]byte(entry.key), nil)
		} else {
			_ = batch.Set([]byte(entry.key), entry.value, nil)
		}
	}
	payload := batch.Repr()
	record := binary.LittleEndian.AppendUint32(nil, uint32(len(payload)))
	record = binary.LittleEndian.AppendUint32(record, checksum(payload))
	return append(record, payload...)
}

// decodeRecords applies the records at the start of data to c, whose values then
// borrow data, and returns the number of bytes that they fill.
func decodeRecords(data []byte, c changes) (used int, err error) {
	for {
		payload := recordAt(data[used:])
		if payload == nil {
			return used, nil
		}
		for batch := batchrepr.Read(payload); len(batch) > 0; {
			kind, key, value, _, err := batch.Next()
			if err != nil {
				return used, err
			}
			if kind == pebble.InternalKeyKindDelete {
				value = nil
			}
			c[string(key)] = slices.Clip(value)
		}
		used += recordHeaderSize + len(payload)
	}
}

// recordAt returns the batch of the record that data begins with, or nil.
func recordAt(data []byte) []byte {
	if len(data) < minRecordSize {
		return nil
	}
	size, rest := binary.LittleEndian.Uint32(data), data[recordHeaderSize:]
	// A batch that Pebble has not committed has the sequence number 0. Testing that first
	// makes it cheap to look for a record at every byte.
	if size < batchrepr.HeaderLen || uint64(size) > uint64(len(rest)) || batchrepr.ReadSeqNum(rest) != 0 ||
		checksum(rest[:size]) != binary.LittleEndian.Uint32(data[4:]) {
		return nil
	}
	return rest[:size]
}

// replay returns the state that follows from the records after s, or s itself if
// there are none.
func (s *State) replay() (*State, error) {
	log := s.checkpoint.log
	header, err := readHeader(log)
	if err != nil {
		return nil, err
	}
	info, err := log.Stat()
	if err != nil {
		return nil, err
	}
	next := s
	if info.Size() > s.logEnd {
		tail := make([]byte, min(info.Size()-s.logEnd, maxLogSize))
		if _, err := log.ReadAt(tail, s.logEnd); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		logged := changes{}
		maps.Copy(logged, s.logged)
		used, err := decodeRecords(tail, logged)
		if err != nil {
			return nil, err
		}
		if used > 0 {
			next = &State{Reader{tables: s.tables, logged: logged}, s.checkpoint, s.logEnd + int64(used)}
		}
	}
	if !lacksRecords(header, next.logEnd, info.Size()) {
		return next, nil
	}
	if again, err := readHeader(log); err == nil && !slices.Equal(again, header) {
		return s.replay() // the header was read while it was written
	}
	return nil, errors.New("the log of changes is cut short or altered")
}

// appendRecord durably adds a record to the log, which s must end.
func (s *State) appendRecord(record []byte) error {
	// The checkpoint's writer may have been killed before its name was synced.
	if dir := s.checkpoint.dir; s.logEnd == logHeaderSize {
		if err := dir.syncDir(dir.path); err != nil {
			return err
		}
	}
	return s.checkpoint.writeLog(func(log vfs.File) error {
		if _, err := log.WriteAt(record, s.logEnd); err != nil {
			return err
		}
		if err := log.SyncData(); err != nil {
			return unconfirmed(err)
		}
		// The header is only a lower bound, so it needs neither a sync nor success.
		_, _ = log.WriteAt(logHeader(s.logEnd+int64(len(record))), 0)
		return nil
	})
}

// logConfirmed reports whether the whole log is known to be on disk. After a failed sync
// the system may drop pages and yet report later syncs as good, so nothing may follow them.
func (s *State) logConfirmed() bool {
	log, err := s.checkpoint.dir.fs.Open(s.checkpoint.path(logName))
	if err != nil {
		return false
	}
	defer log.Close()
	header, err := readHeader(log)
	return err == nil && slices.Equal(header, logHeader(s.logEnd))
}

// sealLog makes readers of the log look for a newer checkpoint from now on.
func (s *State) sealLog() error {
	if !s.endsLog() {
		return nil
	}
	return s.checkpoint.sealLogAt(s.logEnd)
}

func (c *checkpoint) sealLogAt(end int64) error {
	return c.writeLog(func(log vfs.File) error {
		_, err := log.WriteAt([]byte{0}, end)
		return err
	})
}

func (c *checkpoint) writeLog(write func(vfs.File) error) error {
	log, err := c.dir.fs.OpenReadWrite(c.path(logName), vfs.WriteCategoryUnspecified)
	if err != nil {
		return fmt.Errorf("cannot write to the store: %w", err)
	}
	defer log.Close() // what matters has been synced
	return write(log)
}
