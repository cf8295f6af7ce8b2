package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Limits on packed data. Real memories unpack to between 3 and 30 times their size.
const (
	maxExpansion  = 500
	freeExpansion = 32 << 20  // bytes that any file may unpack to
	maxWindow     = 128 << 20 // what the zstd program accepts too, unless told otherwise
)

const (
	gzipMagic = "\x1f\x8b"
	zstdMagic = "\x28\xb5\x2f\xfd"
)

var (
	errDamagedPacking = errors.New("the compressed data is cut short or damaged")
	errExpansion      = fmt.Errorf("it unpacks to more than %d times its size", maxExpansion)
	errPacking        = errors.New("it is packed too deeply")
)

// withoutPacking returns a path less the ending that says that it is compressed.
func withoutPacking(path string) string {
	return strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
}

// extension returns that of a file, in lower case and behind any of compression.
func extension(path string) string { return filepath.Ext(withoutPacking(strings.ToLower(path))) }

func isCompressed(head []byte) bool {
	return bytes.HasPrefix(head, []byte(gzipMagic)) || bytes.HasPrefix(head, []byte(zstdMagic))
}

// A nesting is where a file lies among archives and compressed files. They all share the
// allowance of the outermost, or each level would multiply it.
type nesting struct {
	depth   int        // in zip archives
	allowed *allowance // nil outside all packing
}

// decompress unpacks r if it is gzip or zstd, whatever its name. The nesting, which is
// that of r, becomes that of the result.
func decompress(r *bufio.Reader, n *nesting) (*bufio.Reader, error) {
	head := opening(r)
	if !isCompressed(head) {
		return r, nil
	}
	var packed io.Reader = r
	if n.allowed == nil {
		n.allowed = newAllowance(0)
		packed = earningReader{r, n.allowed}
	}
	var unpacked io.Reader
	var err error
	if bytes.HasPrefix(head, []byte(gzipMagic)) {
		unpacked, err = gzip.NewReader(packed)
	} else { // with one thread the decoder starts no goroutine, and needs no Close
		unpacked, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	if err != nil {
		return nil, errDamagedPacking
	}
	r = buffer(unpackedReader{unpacked, n.allowed})
	if isCompressed(opening(r)) {
		return nil, errPacking
	}
	return r, nil
}

// An allowance is the bytes that may still be unpacked.
type allowance struct{ left int64 }

// newAllowance returns the allowance for so many packed bytes.
func newAllowance(size int64) *allowance { return &allowance{left: freeExpansion + maxExpansion*size} }

// spend reports whether the allowance covers some more bytes.
func (a *allowance) spend(size int) bool {
	a.left -= int64(size)
	return a.left >= 0
}

// An earningReader reads packed bytes, each of which adds to the allowance.
type earningReader struct {
	r io.Reader
	*allowance
}

func (e earningReader) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	e.left += maxExpansion * int64(n)
	return n, err
}

// An unpackedReader spends the allowance, and words the errors of a decompressor.
type unpackedReader struct {
	r io.Reader
	*allowance
}

func (u unpackedReader) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	_, system := errors.AsType[*fs.PathError](err)
	switch {
	case !u.spend(n):
		return 0, errExpansion
	case err == nil, system, errors.Is(err, io.EOF), errors.Is(err, errExpansion), errors.Is(err, errPacking):
		return n, err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return n, fmt.Errorf("%w: its window is larger than %d MiB", errPacking, maxWindow>>20)
	}
	return n, errDamagedPacking
}
