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
	errRepetition     = fmt.Errorf("it refers to the same texts so often that they make more than %d times its size", maxExpansion)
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
	allowed *allowance // nil until something draws on it
}

// allow starts the allowance unless there is one. What is read through the result then adds to it.
func (n *nesting) allow(r io.Reader) io.Reader {
	if n.allowed != nil {
		return r
	}
	n.allowed = newAllowance(0)
	return earningReader{r, n.allowed}
}

// decompress unpacks r if it is gzip or zstd, whatever its name. The nesting, which is
// that of r, becomes that of the result.
func decompress(r *bufio.Reader, n *nesting) (*bufio.Reader, error) {
	head := opening(r)
	if !isCompressed(head) {
		return r, nil
	}
	packed := n.allow(r)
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

// An allowance is the bytes that a file may still give: by being unpacked, and as the
// texts of its records or cells. Those may be far more than is unpacked, since they can
// share what the file states once, such as a note on all the segments of a unit.
type allowance struct{ unpacked, texts int64 }

// newAllowance returns the allowance for so many stored bytes.
func newAllowance(size int64) *allowance {
	a := &allowance{freeExpansion, freeExpansion}
	a.earn(size)
	return a
}

func (a *allowance) earn(size int64) {
	a.unpacked += maxExpansion * size
	a.texts += maxExpansion * size
}

// spendOnText returns errRepetition once the allowance is used up.
func (a *allowance) spendOnText(size int) error {
	if a.texts -= int64(size); a.texts < 0 {
		return errRepetition
	}
	return nil
}

// An earningReader reads packed bytes, each of which adds to the allowance.
type earningReader struct {
	r io.Reader
	*allowance
}

func (e earningReader) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	e.earn(int64(n))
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
	switch u.unpacked -= int64(n); {
	case u.unpacked < 0:
		return 0, errExpansion
	case err == nil, system, errors.Is(err, io.EOF), errors.Is(err, errExpansion), errors.Is(err, errPacking):
		return n, err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return n, fmt.Errorf("%w: its window is larger than %d MiB", errPacking, maxWindow>>20)
	}
	return n, errDamagedPacking
}
