// Package flat lays arrays end to end in one buffer and reads them back without
// copying, so that a model or an index can be used straight from a mapped file.
//
// A buffer is a sequence of sections. Each is a 64-bit byte count, padding, and
// the array as it lies in memory on a little-endian machine. Sections have no
// names: a reader asks for them in the order in which they were written.
package flat

import (
	"encoding/binary"
	"errors"
	"unsafe"
)

// ErrDamaged reports a buffer that does not hold the sections asked of it.
var ErrDamaged = errors.New("stored data is cut short or damaged")

const (
	headerSize = 8
	// Large arrays start on a cache line, so that a hash bucket never spans two.
	cacheLine    = 64
	largeSection = 4096
)

// dataStart returns where a section of the given size begins, when its header
// ends at offset.
func dataStart(offset int, size uint64) int {
	if size >= largeSection {
		return roundUp(offset, cacheLine)
	}
	return offset
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// A Writer collects sections. The zero value is ready for use.
type Writer struct {
	sections [][]byte
}

// Put appends an array, which must not change before Bytes is called. T must
// hold no pointers and no implicit padding, and have the same size everywhere.
func Put[T any](w *Writer, values []T) {
	var zero T
	first := (*byte)(unsafe.Pointer(unsafe.SliceData(values)))
	w.sections = append(w.sections, unsafe.Slice(first, len(values)*int(unsafe.Sizeof(zero))))
}

// PutValue appends a single value, under the rules of Put.
func PutValue[T any](w *Writer, value T) { Put(w, []T{value}) }

// Bytes returns the sections as one buffer.
func (w *Writer) Bytes() []byte {
	end := 0
	for _, section := range w.sections {
		end = roundUp(dataStart(end+headerSize, uint64(len(section)))+len(section), headerSize)
	}
	buffer := make([]byte, end)
	offset := 0
	for _, section := range w.sections {
		binary.LittleEndian.PutUint64(buffer[offset:], uint64(len(section)))
		offset = dataStart(offset+headerSize, uint64(len(section)))
		offset = roundUp(offset+copy(buffer[offset:], section), headerSize)
	}
	return buffer
}

// A Reader hands out the sections of a buffer. After a failure it hands out
// empty ones, so a caller reads all that it needs and then checks Err once.
type Reader struct {
	buffer []byte
	offset int
	err    error
}

// NewReader reads from buffer. The arrays it returns borrow the buffer and must
// not be written to.
func NewReader(buffer []byte) *Reader {
	if uintptr(unsafe.Pointer(unsafe.SliceData(buffer)))%headerSize != 0 {
		aligned := make([]uint64, len(buffer)/headerSize+1)
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&aligned[0])), len(buffer))
		copy(bytes, buffer)
		buffer = bytes
	}
	return &Reader{buffer: buffer}
}

// Get returns the next section as an array of T.
func Get[T any](r *Reader) []T {
	var zero T
	section := r.next()
	size := int(unsafe.Sizeof(zero))
	r.Require(len(section)%size == 0)
	if r.err != nil || len(section) == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&section[0])), len(section)/size)
}

// GetValue returns the next section as a single value.
func GetValue[T any](r *Reader) (value T) {
	values := Get[T](r)
	if r.Require(len(values) == 1) {
		value = values[0]
	}
	return value
}

func (r *Reader) next() []byte {
	if !r.Require(r.offset+headerSize <= len(r.buffer)) {
		return nil
	}
	size := binary.LittleEndian.Uint64(r.buffer[r.offset:])
	start := dataStart(r.offset+headerSize, size)
	if !r.Require(start <= len(r.buffer) && size <= uint64(len(r.buffer)-start)) {
		return nil
	}
	end := start + int(size)
	r.offset = roundUp(end, headerSize)
	return r.buffer[start:end]
}

// Require marks the buffer as damaged unless ok, and reports whether all is
// still well. Decoders use it to state what must hold between sections.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.err = ErrDamaged
	}
	return r.err == nil
}

// Done reports whether the buffer has no further section.
func (r *Reader) Done() bool { return r.offset >= len(r.buffer) }

// Err returns the first failure.
func (r *Reader) Err() error { return r.err }
