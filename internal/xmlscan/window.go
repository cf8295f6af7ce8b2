package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

const windowSize = 64 << 10

// Faults of the encoding, which need another remedy than those of the XML.
var (
	ErrNotUTF8 = errors.New("not valid UTF-8")
	ErrZero    = errors.New("it holds a zero byte, so it is not text")
)

// grow adds whole, valid characters to the window, and reports whether there were any.
// It at least doubles the window, so that a long token is searched only a few times.
func (s *Scanner) grow() bool {
	if len(s.window) > MaxSize {
		s.failf(0, "a tag, comment or CDATA section is longer than %d MiB", MaxSize>>20)
	}
	for s.readErr == nil && s.err == nil {
		carried := len(s.buffer)
		s.buffer = append(s.buffer, make([]byte, max(windowSize, len(s.window)))...)
		n := carried
		for n < len(s.buffer) && s.readErr == nil {
			var read int
			read, s.readErr = s.r.Read(s.buffer[n:])
			n += read
		}
		valid := s.check(s.buffer[:n])
		s.window += string(s.buffer[:valid])
		s.buffer = s.buffer[:copy(s.buffer, s.buffer[valid:n])]
		if valid > 0 {
			return true
		}
	}
	if !errors.Is(s.readErr, io.EOF) {
		s.failf(len(s.window), "%w", s.readErr)
	}
	return false
}

// check returns how many bytes are good. A fault becomes the error of reading, so that
// it is reported when its line is reached.
func (s *Scanner) check(data []byte) int {
	if zero := bytes.IndexByte(data, 0); zero >= 0 {
		data, s.readErr = data[:zero], ErrZero
	}
	if s.readErr == nil { // the last character may be incomplete
		end := len(data) - 1
		for end > len(data)-utf8.UTFMax && !utf8.RuneStart(data[end]) {
			end--
		}
		data = data[:end]
	}
	if utf8.Valid(data) {
		return len(data)
	}
	for i := 0; ; {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			if s.readErr == nil || errors.Is(s.readErr, io.EOF) && utf8.FullRune(data[i:]) {
				s.readErr = fmt.Errorf("byte 0x%02X is %w", data[i], ErrNotUTF8)
			}
			return i
		}
		i += size
	}
}

// find grows the window until search finds an index in it, or returns -1.
func (s *Scanner) find(search func(window string) int) int {
	for {
		if i := search(s.window); i >= 0 {
			return i
		}
		if !s.grow() {
			s.cutShort()
			return -1
		}
	}
}

// until returns the index of the first mark at or after an index, or -1.
func (s *Scanner) until(from int, mark string) int {
	return s.find(func(window string) int {
		if i := strings.Index(window[from:], mark); i >= 0 {
			return from + i
		}
		return -1
	})
}

func (s *Scanner) cutShort() {
	if len(s.open) == 0 {
		s.failf(len(s.window), "the file ends before its XML is complete")
		return
	}
	last := s.open[len(s.open)-1]
	s.failf(len(s.window), "the file is cut short: <%s> of line %d is not closed", last.Name, last.Line)
}
