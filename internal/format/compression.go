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

// decompress unpacks r if it is gzip or zstd, whatever its name.
func decompress(r *bufio.Reader) (*bufio.Reader, error) {
	head := opening(r)
	if !isCompressed(head) {
		return r, nil
	}
	allowed := &allowance{left: freeExpansion}
	packed := earningReader{r, allowed}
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
	r = buffer(unpackedReader{unpacked, allowed})
	if isCompressed(opening(r)) {
		return nil, errPacking
	}
	return r, nil
}

// An allowance is the bytes that may still be unpacked.
type allowance struct{ left int64 }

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
	switch u.left -= int64(n); {
	case u.left < 0:
		return 0, errExpansion
	case err == nil, system, errors.Is(err, io.EOF), errors.Is(err, errExpansion), errors.Is(err, errPacking):
		return n, err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return n, fmt.Errorf("%w: its window is larger than %d MiB", errPacking, maxWindow>>20)
	}
	return n, errDamagedPacking
}
