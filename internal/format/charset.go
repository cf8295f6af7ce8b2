package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// A Charset is how a document was encoded, so that it can be written back alike.
// The zero value is UTF-8 without a byte-order mark.
type Charset struct {
	name     string
	encoding encoding.Encoding // nil for UTF-8
	marked   bool
	// Some code pages spell one character in two ways, so only the bytes that were
	// read are sure to be the same.
	text string
	data []byte
}

// DecodeDocument returns a whole document in UTF-8, with its line ends as they are
// and without a byte-order mark. The encoding is that of the mark, else the given one
// (the user's), else UTF-16 if it looks so, else the declared one (the document's own),
// else UTF-8. Errors call the document by the given name.
func DecodeDocument(data []byte, name, given, declared string) (string, Charset, error) {
	if given == "" {
		given = trusted(declared, data[:min(len(data), headSize)])
	}
	r, legacy, err := decode(buffer(bytes.NewReader(data)), given)
	if err != nil {
		return "", Charset{}, readError(name, 0, err)
	}
	decoded, err := io.ReadAll(r)
	if err != nil {
		return "", Charset{}, readError(name, bytes.Count(decoded, []byte("\n"))+1, err)
	}
	checker := lineReader{legacy: legacy}
	for line := range bytes.Lines(decoded) {
		checker.number++
		if err := checker.check(line); err != nil {
			return "", Charset{}, readError(name, checker.number, err)
		}
	}
	c := Charset{name: legacy, data: data}
	c.text, c.marked = strings.CutPrefix(string(decoded), byteOrderMark)
	if legacy != "" {
		c.encoding = legacyEncoding(legacy, plainName(legacy))
	} else if !bytes.Equal(decoded, data) {
		c.encoding = wideEncoding(data, decoded)
	}
	return c.text, c, nil
}

// trusted returns the encoding that a file declares, or "" if its bytes know better.
// A declaration that can be read as ASCII is not in UTF-16, whatever it says.
func trusted(declared string, head []byte) string {
	plain := plainName(declared)
	if strings.HasPrefix(plain, "utf") || strings.HasPrefix(plain, "ucs") || plain == "unicode" || utf16Order(head) != nil {
		return ""
	}
	return declared
}

// wideEncoding tells the kind of UTF-16 or UTF-32 by how the first character is spelled.
func wideEncoding(data, decoded []byte) encoding.Encoding {
	first, _ := utf8.DecodeRune(decoded)
	switch {
	case markedUTF32(data) != nil:
		return markedUTF32(data)
	case rune(binary.BigEndian.Uint16(data)) == first, first > 0xFFFF && data[0]&0xFC == 0xD8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
}

// Has reports whether the charset can spell a character.
func (c Charset) Has(r rune) bool {
	if c.name == "" || r < utf8.RuneSelf {
		return true
	}
	_, err := c.encoding.NewEncoder().String(string(r))
	return err == nil
}

// Encode returns text in the charset, after the mark if there was one. The text that
// was decoded gives the very bytes that were read.
func (c Charset) Encode(text string) ([]byte, error) {
	if text == c.text {
		return c.data, nil
	}
	if c.marked {
		text = byteOrderMark + text
	}
	if c.encoding == nil {
		return []byte(text), nil
	}
	data, err := c.encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		for _, r := range text {
			if !c.Has(r) {
				return nil, fmt.Errorf("the document's encoding, %s, has no %q; save the document as UTF-8", c.name, r)
			}
		}
	}
	return data, err
}
