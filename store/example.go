package store

import (
	"encoding/binary"
	"errors"
	"math"
	"time"

	"github.com/precedent-mt/precedent/store/internal/kv"
)

// An Example is a text and its translation, as they were written.
type Example struct {
	ID       uint32 // unique in the store, ascending from 1, never reused
	Source   string
	Target   string
	Origin   string // where it came from, such as a file or a project
	Document string
	Context  string    // a key that tells apart uses of one source text
	Position int       // its place in the document
	Date     time.Time // read back in UTC
	Weight   float32
	Details  *Details // nil if there are none
}

// A record is the memory's id and then fields, each a tag, a length and that many
// bytes. Zero values are left out and unknown tags are skipped, so a field can be
// added without a new format.
const (
	sourceTag = iota + 1
	targetTag
	originTag
	documentTag
	contextTag
	positionTag
	dateTag
	weightTag
	createdByTag
	changedByTag
	createdTag
	noteTag
	propertyTag
	sourceCodeTag
	targetCodeTag
)

var errBadRecord = kv.Damaged(errors.New("an example cannot be decoded"))

func appendField[T string | []byte](record []byte, tag byte, value T) []byte {
	if len(value) == 0 {
		return record
	}
	return append(binary.AppendUvarint(append(record, tag), uint64(len(value))), value...)
}

func appendRecord(record []byte, memory uint32, e Example) []byte {
	record = binary.AppendUvarint(record, uint64(memory))
	record = appendField(record, sourceTag, e.Source)
	record = appendField(record, targetTag, e.Target)
	record = appendField(record, originTag, e.Origin)
	record = appendField(record, documentTag, e.Document)
	record = appendField(record, contextTag, e.Context)
	number := make([]byte, 0, binary.MaxVarintLen64)
	if e.Position != 0 {
		record = appendField(record, positionTag, binary.AppendVarint(number, int64(e.Position)))
	}
	record = appendTime(record, dateTag, e.Date)
	if e.Weight != 0 {
		record = appendField(record, weightTag, binary.AppendUvarint(number, uint64(math.Float32bits(e.Weight))))
	}
	if e.Details != nil {
		record = appendDetails(record, e.Details)
	}
	return record
}

func appendTime(record []byte, tag byte, t time.Time) []byte {
	if t.IsZero() {
		return record
	}
	seconds := binary.AppendVarint(make([]byte, 0, 2*binary.MaxVarintLen64), t.Unix())
	return appendField(record, tag, binary.AppendUvarint(seconds, uint64(t.Nanosecond())))
}

func decodeTime(value []byte) time.Time {
	seconds, n := binary.Varint(value)
	nanoseconds, _ := binary.Uvarint(value[max(n, 0):])
	return time.Unix(seconds, int64(nanoseconds)).UTC()
}

// recordMemory returns the id of the memory to which a record belongs.
func recordMemory(record []byte) uint32 {
	memory, _ := binary.Uvarint(record)
	return uint32(memory)
}

func decodeRecord(id uint32, record []byte) (Example, error) {
	e := Example{ID: id}
	_, offset := binary.Uvarint(record)
	if offset <= 0 {
		return Example{}, errBadRecord
	}
	text := string(record) // one allocation serves all fields
	for offset < len(record) {
		size, n := binary.Uvarint(record[offset+1:])
		start := offset + 1 + n
		if n <= 0 || size > uint64(len(record)-start) {
			return Example{}, errBadRecord
		}
		end := start + int(size)
		switch value := record[start:end]; record[offset] {
		case sourceTag:
			e.Source = text[start:end]
		case targetTag:
			e.Target = text[start:end]
		case originTag:
			e.Origin = text[start:end]
		case documentTag:
			e.Document = text[start:end]
		case contextTag:
			e.Context = text[start:end]
		case positionTag:
			position, _ := binary.Varint(value)
			e.Position = int(position)
		case dateTag:
			e.Date = decodeTime(value)
		case weightTag:
			bits, _ := binary.Uvarint(value)
			e.Weight = math.Float32frombits(uint32(bits))
		case createdByTag, changedByTag, createdTag, noteTag, propertyTag, sourceCodeTag, targetCodeTag:
			if e.Details == nil {
				e.Details = new(Details)
			}
			e.Details.decodeField(record[offset], value, text[start:end])
		}
		offset = end
	}
	return e, nil
}
