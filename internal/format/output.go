package format

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// An Output is a buffered file that appears, or replaces the old one, only on Commit,
// so that a command that fails leaves nothing half written. Devices and pipes cannot
// be replaced, and are written as they are.
type Output struct {
	name      string
	buffer    *bufio.Writer
	packer    io.WriteCloser // nil unless compressing
	file      *os.File       // nil for standard output
	temporary string         // renamed to final; "" when writing in place
	final     string
	done      bool
}

// Create starts a file, or takes standard output for "-". A name that ends in .gz or .zst
// is compressed. The caller must Close the result, and to keep it Commit it first.
func Create(path string) (*Output, error) {
	o := &Output{name: "standard output"}
	var w io.Writer = os.Stdout
	if path != "-" {
		o.name = path
		if err := o.open(path); err != nil {
			return nil, fileError(path, err)
		}
		w = o.file
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		o.packer = gzip.NewWriter(w)
		w = o.packer
	case ".zst":
		o.packer, _ = zstd.NewWriter(w, zstd.WithEncoderConcurrency(1)) // only an option can be wrong
		w = o.packer
	}
	o.buffer = bufio.NewWriterSize(w, bufferSize)
	return o, nil
}

func (o *Output) open(path string) (err error) {
	old, err := os.Stat(path)
	exists := err == nil
	switch {
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return err
	case exists && (!old.Mode().IsRegular() || isDescriptor(path)):
		o.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	case exists:
		// A rename would pass over the file's write protection, and replace a link.
		probe, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		probe.Close()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	mode := fs.FileMode(0o666)
	if exists {
		mode = old.Mode().Perm()
	}
	o.final = path
	o.temporary = filepath.Join(filepath.Dir(path), ".precedent-"+rand.Text()+".tmp")
	if o.file, err = os.OpenFile(o.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err == nil && exists {
		_ = o.file.Chmod(mode) // undoes the umask; some file systems have no modes
	}
	return err
}

// isDescriptor reports whether path names an open file of this process, which the
// shell may have pointed at a regular file that it goes on writing to.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func (o *Output) Write(p []byte) (int, error) {
	n, err := o.buffer.Write(p)
	return n, o.wrap(err)
}

// Flush passes on what was written, for the reader at the far end of a pipe. For a
// file that nobody can see before Commit it does nothing.
func (o *Output) Flush() error {
	if o.temporary != "" {
		return nil
	}
	return o.wrap(o.buffer.Flush())
}

// Commit completes the file and puts it in place.
func (o *Output) Commit() error {
	if o.done {
		return o.wrap(fs.ErrClosed)
	}
	err := o.buffer.Flush()
	if err == nil && o.packer != nil {
		err = o.packer.Close()
	}
	if err == nil && o.temporary != "" {
		err = o.file.Sync()
	}
	if err == nil && o.file != nil {
		err = o.file.Close()
	}
	if err == nil && o.temporary != "" {
		err = os.Rename(o.temporary, o.final)
	}
	o.done = err == nil
	return o.wrap(err)
}

// Close discards the file unless it was committed. A device or a pipe still gets what
// was written, since part of it may have gone out already.
func (o *Output) Close() error {
	if o.done {
		return nil
	}
	o.done = true
	err := o.Flush()
	if o.file != nil {
		o.file.Close()
	}
	if o.temporary != "" {
		return o.wrap(os.Remove(o.temporary))
	}
	return err
}

func (o *Output) wrap(err error) error {
	if err == nil {
		return nil
	}
	return fileError(o.name, err)
}
