package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// maxLine is the most bytes in a line: several novels' worth. It keeps a file that
// has no lines from filling the memory.
const maxLine = 16 << 20

// Lines yields the lines of a file, or of standard input for "-", in UTF-8 and
// without their ends. A line from a pipe is yielded as soon as it is complete.
func Lines(path string, o Options) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		in, err := openInput(path)
		if err != nil {
			yield("", err)
			return
		}
		defer in.Close()
		yieldLines(in, o, yield)
	}
}

// LinesFrom is [Lines] for a reader, which errors call by the given name.
func LinesFrom(r io.Reader, name string, o Options) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		yieldLines(&input{Reader: r, name: name}, o, yield)
	}
}

// ReadLines returns all that [Lines] yields.
func ReadLines(path string, o Options) ([]string, error) {
	var lines []string
	for line, err := range Lines(path, o) {
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

func yieldLines(in *input, o Options, yield func(string, error) bool) {
	watch(o.Progress, in)
	lines := newLineReader(in, o.Encoding)
	for lines.next() {
		if !yield(lines.text, nil) {
			return
		}
	}
	if lines.err != nil {
		yield("", lines.err)
	}
}

// A lineReader reads checked lines. After next returns false, err says why, or is
// nil at the end of the file.
type lineReader struct {
	text   string
	number int
	err    error

	name    string
	r       *bufio.Reader
	legacy  string // the name of the legacy encoding in use, if any
	ends    string // the bytes that end a line
	afterCR bool   // the last line ended in CR, so an LF that follows belongs to it
	line    []byte
}

func newLineReader(in *input, encoding string) *lineReader {
	l := &lineReader{name: in.name, ends: "\n"}
	r, err := decompress(buffer(in), &nesting{})
	if err != nil {
		l.fail(0, err)
		return l
	}
	if kind := foreignFormat(opening(r)); kind != "" {
		l.err = &Error{File: l.name, Cause: fmt.Errorf("it is %s, %w", kind, errForeign), Remedy: "unpack it, or save it as plain text"}
		return l
	}
	if l.r, l.legacy, err = decode(r, encoding); err != nil {
		l.fail(0, err)
		return l
	}
	// A lone CR ends lines only in a file where that is the rule. Elsewhere it is a
	// stray, and to break at it would shift one side of a parallel text.
	head := opening(l.r)
	if bytes.Count(head, []byte("\r"))-bytes.Count(head, []byte("\r\n"))-bytes.Count(head, []byte("\r\r\n")) > bytes.Count(head, []byte("\n")) {
		l.ends = "\r\n"
	}
	return l
}

func (l *lineReader) next() bool {
	if l.err != nil {
		return false
	}
	ended, err := l.read()
	// Files that were joined with cat have a mark at the start of each part.
	line := bytes.TrimPrefix(l.line, []byte(byteOrderMark))
	if err == nil {
		if !ended && (len(line) == 0 || string(line) == dosEndOfFile) {
			return false
		}
		err = l.check(line)
	}
	if err != nil {
		l.fail(l.number+1, err)
		return false
	}
	l.number++
	l.text = string(bytes.TrimRight(line, "\r"))
	return true
}

const dosEndOfFile = "\x1a"

var errLongLine = fmt.Errorf("the line is longer than %d MiB", maxLine>>20)

// read fills l.line, and reports whether a line end, not the file's, closed it.
func (l *lineReader) read() (ended bool, err error) {
	l.line = l.line[:0]
	for {
		if _, err := l.r.Peek(1); errors.Is(err, io.EOF) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		chunk, _ := l.r.Peek(l.r.Buffered())
		end := bytes.IndexAny(chunk, l.ends)
		secondHalf := l.afterCR && chunk[0] == '\n'
		l.afterCR = end >= 0 && chunk[end] == '\r'
		used := len(chunk)
		if end >= 0 {
			chunk, used = chunk[:end], end+1
		}
		if len(l.line)+len(chunk) > maxLine {
			return false, errLongLine
		}
		l.line = append(l.line, chunk...)
		if _, err := l.r.Discard(used); err != nil || end >= 0 && !secondHalf {
			return true, err
		}
	}
}

var (
	errNotText  = errors.New("it holds a zero byte, so it is not text")
	errForeign  = errors.New("not text")
	errEncoding = errors.New("not valid")
)

func (l *lineReader) check(line []byte) error {
	switch {
	case bytes.IndexByte(line, 0) >= 0:
		return errNotText
	case l.legacy != "" && bytes.Contains(line, []byte("\ufffd")):
		return fmt.Errorf("the text is %w %s", errEncoding, l.legacy)
	case utf8.Valid(line):
		return nil
	}
	for column := 1; ; column++ {
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			return fmt.Errorf("byte 0x%02X in column %d is %w UTF-8", line[0], column, errEncoding)
		}
		line = line[size:]
	}
}

func (l *lineReader) fail(line int, cause error) { l.err = readError(l.name, line, cause) }

// readError adds the remedy to a fault in a file's compression or encoding.
func readError(name string, line int, cause error) *Error {
	e := &Error{File: name, Line: line, Cause: cause}
	switch {
	case errors.Is(cause, errDamagedPacking):
		e.Remedy = "copy or download the file again"
	case errors.Is(cause, errExpansion), errors.Is(cause, errPacking):
		e.Remedy = "if you trust the file, unpack it yourself first"
	case errors.Is(cause, errRepetition):
		e.Remedy = "check that it is the file you meant"
	case errors.Is(cause, errLongLine):
		e.Remedy = "put each segment on a line of its own"
	case errors.Is(cause, errNotText), errors.Is(cause, xmlscan.ErrZero):
		e.Remedy = "check that this is the right file, or name its encoding, as in --encoding utf-16le"
	case errors.Is(cause, errUnknownEncoding):
		e.Remedy = "give --encoding a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis"
	case errors.Is(cause, errBadUTF16):
		e.Remedy = "check that the file is complete, or name its encoding with --encoding"
	case errors.Is(cause, errEncoding), errors.Is(cause, xmlscan.ErrNotUTF8):
		e.Remedy = "name the file's encoding, as in --encoding windows-1252, or save it as UTF-8"
	}
	return e
}
