package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
)

const bufferSize = 64 << 10

// An input is a stream of stored bytes, with the name by which errors call it.
type input struct {
	io.Reader
	name string
	size int64    // 0 if unknown
	file *os.File // nil if it is not ours to close
}

// openInput opens a file, or standard input for "-".
func openInput(path string) (*input, error) {
	in := &input{name: inputName(path)}
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, fileError(path, err)
		}
		in.file = file
	}
	in.Reader = file
	if info, err := file.Stat(); err == nil && info.IsDir() {
		in.Close()
		return nil, &Error{File: in.name, Cause: errors.New("it is a folder"), Remedy: "name a file in it"}
	} else if err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
	}
	return in, nil
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Close leaves standard input open.
func (in *input) Close() error {
	if in.file == nil {
		return nil
	}
	return in.file.Close()
}

// fileError words an error of the operating system.
func fileError(path string, err error) error {
	e := &Error{File: path, Cause: err}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		e.Cause = pathError.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		e.Remedy = "check the path"
	case errors.Is(err, fs.ErrPermission):
		e.Remedy = "check the permissions of the file and its folder"
	}
	return e
}

// A meter reports the progress through one or more inputs.
type meter struct {
	read, total int64
	report      func(read, total int64)
}

// watch makes the inputs report to progress, which may be nil, as one whole.
func watch(progress func(read, total int64), inputs ...*input) {
	if progress == nil {
		return
	}
	m := &meter{report: progress}
	known := true
	for _, in := range inputs {
		m.total += in.size
		known = known && in.size > 0
		in.Reader = meteredReader{in.Reader, m}
	}
	if !known {
		m.total = 0
	}
}

type meteredReader struct {
	r io.Reader
	*meter
}

func (m meteredReader) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if n > 0 {
		m.read += int64(n)
		m.report(m.read, m.total)
	}
	return n, err
}

// A stickyReader repeats its first error, which bufio would hand out only once.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

func buffer(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(&stickyReader{r: r}, bufferSize) }

// opening returns the first bytes of r without consuming them. It waits for no more
// than the first line end, so that a pipe is served line by line. An error is left
// for the next read to find.
func opening(r *bufio.Reader) []byte {
	for checked := 0; ; {
		_, err := r.Peek(checked + 1)
		head, _ := r.Peek(r.Buffered())
		if err != nil || bytes.ContainsAny(head[checked:], "\r\n") {
			return head
		}
		checked = len(head)
	}
}

// foreignFormat names the kind of a file that is often mistaken for text, or returns "".
func foreignFormat(head []byte) string {
	for _, f := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "a zip archive or an office document"},
		{"\xd0\xcf\x11\xe0", "an office document"},
		{"%PDF-1.", "a PDF document"},
		{"\xfd7zXZ", "an xz archive"},
		{"BZh91AY&SY", "a bzip2 archive"},
	} {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return f.name
		}
	}
	return ""
}

// Open returns the bytes of a file, unpacked if it is gzip or zstd, for formats that are not
// users' text and have a parser of their own.
func Open(path string) (io.ReadCloser, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	if in.Reader, err = decompress(buffer(in.Reader), &nesting{}); err != nil {
		in.Close()
		return nil, readError(in.name, 0, err)
	}
	return in, nil
}
