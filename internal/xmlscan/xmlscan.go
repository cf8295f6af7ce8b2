// Package xmlscan streams XML one element at a time, and notes where each part lies in
// the text, so that a document can be changed in place.
//
// It exists because encoding/xml, which reads by the byte, takes several times as long,
// and has no bound on the size of a token. Here names and text are slices of a window on
// the input, and time and memory are linear in the size of the element at hand.
//
// It departs from XML 1.0 in what real translation memories need: control characters are
// text, and prefixes need no declaration. It opens nothing, so no DTD or external entity
// is ever loaded.
package xmlscan

import (
	"fmt"
	"io"
	"strings"
)

// The limits lie far above real use, and keep a hostile file from filling the memory.
const (
	MaxSize  = 16 << 20 // bytes in one tag, comment or element that is read whole
	maxDepth = 256      // open elements
	maxNodes = 200_000  // elements, attributes and texts in an element that is read whole
	// An attribute is looked for by a scan, and those of the root again for each unit.
	maxAttributes = 256
)

// An Error is a fault in the XML, or one of the reader beneath.
type Error struct {
	Line  int
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// A Scanner reads UTF-8. Its first error stops it for good.
type Scanner struct {
	r       io.Reader
	buffer  []byte
	readErr error // waits until the window is used up
	err     error

	window string // what has been read and not yet used
	offset int    // of the window in the text
	line   int

	// Indentation makes half of all nodes, so they are shared: this is the last one of
	// each length.
	indents  [32]*Node
	children []*Node // of all elements being filled, until each is closed
	open     []*Node
	rooted   bool
	nodes    int // made since the last call of Next
	entities map[string]entity
	expanded int // bytes that declared entities have given
}

// New returns a scanner of r.
func New(r io.Reader) *Scanner { return &Scanner{r: r, line: 1} }

// Next returns the next element at any depth, without its content. After the last one
// it returns nil, and Err says whether all was well.
func (s *Scanner) Next() *Node {
	s.closeEmpty()
	for s.nodes = 0; s.err == nil; {
		switch kind, node := s.token(); kind {
		case startTag:
			return node
		case endOfText:
			return nil
		}
	}
	return nil
}

// Fill reads the content of the element that Next has just returned, and reports whether
// it could.
func (s *Scanner) Fill() bool {
	depth := len(s.open)
	top, expanded := s.open[depth-1], s.expanded
	starts := make([]int, 1, 16) // where the children of each open element start
	for s.closeEmpty(); s.err == nil && len(s.open) >= depth; s.closeEmpty() {
		parent, open := s.open[len(s.open)-1], len(s.open)
		if kind, node := s.token(); node != nil {
			if s.children = append(s.children, node); kind == startTag && !node.Empty() {
				starts = append(starts, len(s.children))
			}
		} else if len(s.open) < open {
			start := starts[len(starts)-1]
			parent.Children = append([]*Node(nil), s.children[start:]...)
			s.children, starts = s.children[:start], starts[:len(starts)-1]
		}
		if s.offset-top.Start+s.expanded-expanded > MaxSize {
			s.failAt(top.Line, fmt.Errorf("<%s> is longer than %d MiB", top.Name, MaxSize>>20))
		}
	}
	return s.err == nil
}

// Path returns the open elements, the root first. It is valid until the next call.
func (s *Scanner) Path() []*Node { return s.open }

// Offset returns how many bytes have been used.
func (s *Scanner) Offset() int { return s.offset }

// Err returns nil or an [*Error].
func (s *Scanner) Err() error { return s.err }

// closeEmpty ends an element written as <name/>, which has no end tag to do it.
func (s *Scanner) closeEmpty() {
	if n := len(s.open); n > 0 && s.open[n-1].Empty() {
		s.open = s.open[:n-1]
	}
}

func (s *Scanner) failAt(line int, cause error) {
	if s.err == nil {
		s.err = &Error{Line: line, Cause: cause}
	}
}

// failf reports a fault at an index of the window.
func (s *Scanner) failf(at int, message string, arguments ...any) {
	s.failAt(s.line+strings.Count(s.window[:at], "\n"), fmt.Errorf(message, arguments...))
}

func (s *Scanner) advance(n int) {
	s.line += strings.Count(s.window[:n], "\n")
	s.window, s.offset = s.window[n:], s.offset+n
}
