package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// XMLEncoding returns the encoding that XML declares in its first line, or "".
func XMLEncoding(data []byte) string {
	if match := xmlDeclaration.FindSubmatch(data[:min(len(data), headSize)]); match != nil {
		return string(match[1])
	}
	return ""
}

// scanXML reads XML in the encoding of its mark, the user's, or its own.
func scanXML(in *input, o Options) (*xmlscan.Scanner, error) {
	r := buffer(in)
	head, _ := r.Peek(headSize)
	text, legacy, err := decode(r, cmp.Or(o.Encoding, trusted(XMLEncoding(head), head)))
	if err != nil {
		return nil, readError(in.name, 1, err)
	}
	if legacy != "" {
		return xmlscan.New(legacyReader{text, legacy}), nil
	}
	return xmlscan.New(text), nil
}

// A legacyReader stops at the U+FFFD that a code page's decoder gives for a bad byte.
type legacyReader struct {
	r    *bufio.Reader
	name string
}

func (l legacyReader) Read(p []byte) (int, error) {
	const replacement = "\ufffd"
	ahead, err := l.r.Peek(min(len(p)+len(replacement), l.r.Size()))
	n := len(ahead)
	if bad := bytes.Index(ahead, []byte(replacement)); bad == 0 {
		return 0, fmt.Errorf("the text is %w %s", errEncoding, l.name)
	} else if bad > 0 {
		n = bad
	} else if err == nil {
		n -= len(replacement)
	}
	return io.ReadFull(l.r, p[:min(max(n, 1), len(p))])
}

// xmlError words the error of a scanner, if it has one.
func xmlError(name string, s *xmlscan.Scanner) error {
	fault, failed := errors.AsType[*xmlscan.Error](s.Err())
	if !failed {
		return nil
	}
	e := readError(name, fault.Line, fault.Cause)
	e.Remedy = cmp.Or(e.Remedy, "correct the file, or export it again")
	return e
}

// hasRoot returns a test for XML whose outermost element has the given name.
func hasRoot(name string) func(head []byte) bool {
	return func(head []byte) bool {
		// The head may be in any code page, and may end anywhere.
		root := xmlscan.New(bytes.NewReader(bytes.ToValidUTF8(head, nil))).Next()
		return root != nil && root.Local() == name
	}
}

// openRoot returns the outermost element, which must have the format's name or an
// older one.
func openRoot(s *xmlscan.Scanner, file, name string, older ...string) (*xmlscan.Node, error) {
	root := s.Next()
	if root == nil {
		return nil, xmlError(file, s)
	}
	if root.Local() != name && !slices.Contains(older, root.Local()) {
		return nil, &Error{File: file, Line: root.Line, Cause: fmt.Errorf("it starts with <%s>, so it is not %s", root.Name, strings.ToUpper(name)),
			Remedy: "check that it is the file you meant"}
	}
	return root, nil
}
