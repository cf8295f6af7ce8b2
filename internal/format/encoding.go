package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// decode returns r as UTF-8, with any byte-order mark still in place. A mark wins
// over the encoding that was asked for. If a legacy encoding is used its name is
// returned, since its decoder gives U+FFFD for bad bytes and no error.
func decode(r *bufio.Reader, name string) (text *bufio.Reader, legacy string, err error) {
	head := opening(r)
	var decoder transform.Transformer
	switch plain := plainName(name); {
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
	case markedUTF32(head) != nil:
		decoder = markedUTF32(head).NewDecoder()
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		decoder = utf16Decoder{order: binary.LittleEndian}
	case bytes.HasPrefix(head, []byte("\xfe\xff")), plain == "utf16be":
		decoder = utf16Decoder{order: binary.BigEndian}
	case plain == "utf8":
	case plain == "", plain == "utf16":
		if order := utf16Order(head); order != nil {
			decoder = utf16Decoder{order: order}
		} else if plain != "" {
			decoder = utf16Decoder{order: binary.LittleEndian}
		}
	case plain == "utf16le":
		decoder = utf16Decoder{order: binary.LittleEndian}
	default:
		e := legacyEncoding(name, plain)
		if e == nil {
			return nil, "", fmt.Errorf("%w %q", errUnknownEncoding, name)
		}
		decoder, legacy = e.NewDecoder(), name
	}
	if decoder == nil {
		return r, "", nil
	}
	return buffer(transform.NewReader(r, decoder)), legacy, nil
}

const byteOrderMark = "\ufeff"

var (
	errUnknownEncoding = errors.New("unknown encoding")
	errBadUTF16        = errors.New("the text is not valid UTF-16")
)

// markedUTF32 returns the kind of UTF-32 whose mark head starts with, or nil. To the
// encoding the mark is text.
func markedUTF32(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	return nil
}

func plainName(name string) string {
	return strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
}

// legacyEncoding looks among the web's names first: they read Latin-1 as Windows-1252,
// which is what files so labelled nearly always are.
func legacyEncoding(names ...string) encoding.Encoding {
	for _, name := range names {
		e, err := htmlindex.Get(name)
		if err != nil {
			e, err = ianaindex.IANA.Encoding(name)
		}
		if err == nil && e != nil {
			return e
		}
	}
	return nil
}

// utf16Order returns the byte order of UTF-16 that has no mark, or nil if head is
// something else. The sign of it is the zero byte in each ASCII character; but UTF-8
// with a stray zero must not pass, for it would read as Chinese.
func utf16Order(head []byte) binary.ByteOrder {
	if bytes.IndexByte(head, 0) < 0 {
		return nil
	}
	var best binary.ByteOrder
	var bestASCII, bestSpaces int
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		var ascii, spaces int
		for i := 0; i+1 < len(head); i += 2 {
			switch unit := order.Uint16(head[i:]); {
			case unit == 0:
				return nil
			case unit == ' ', unit == '\t', unit == '\r', unit == '\n':
				spaces++
				ascii++
			case ' ' < unit && unit < utf8.RuneSelf:
				ascii++
			}
		}
		if spaces > bestSpaces || spaces == bestSpaces && ascii > bestASCII {
			best, bestASCII, bestSpaces = order, ascii, spaces
		}
	}
	mostlyASCII := 2*bestASCII > len(head)/2
	if mostlyASCII || bestSpaces > 0 && !looksLikeUTF8(head) {
		return best
	}
	return nil
}

// looksLikeUTF8 overlooks zeros, and a character that the end of head cuts through.
func looksLikeUTF8(head []byte) bool {
	for utf8.FullRune(head) {
		r, size := utf8.DecodeRune(head)
		if r == utf8.RuneError && size == 1 || 0 < r && r < '\t' {
			return false
		}
		head = head[size:]
	}
	return true
}

// A utf16Decoder reports broken input, where that of x/text would put U+FFFD.
type utf16Decoder struct {
	transform.NopResetter
	order binary.ByteOrder
}

func (d utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read+2 <= len(src) {
		r, size := rune(d.order.Uint16(src[read:])), 2
		if utf16.IsSurrogate(r) {
			if size = 4; read+size > len(src) {
				break
			}
			if r = utf16.DecodeRune(r, rune(d.order.Uint16(src[read+2:]))); r == utf8.RuneError {
				return written, read, errBadUTF16
			}
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	switch {
	case read == len(src):
		return written, read, nil
	case atEOF:
		return written, read, errBadUTF16
	}
	return written, read, transform.ErrShortSrc
}
