package po

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"strings"
)

const moMagic = 0x950412de

// errDamaged is the cause when the tables of an MO file point outside it.
var errDamaged = errors.New("the MO file is cut short or damaged")

// IsCompiled reports whether a file that starts with head is an MO file.
func IsCompiled(head []byte) bool { return byteOrder(head) != nil }

func byteOrder(head []byte) binary.ByteOrder {
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(head) >= 4 && order.Uint32(head) == moMagic {
			return order
		}
	}
	return nil
}

// A Message is an entry of an MO file, in the file's charset.
type Message struct{ Key, Translations string }

// Entry parts a message that has been decoded.
func (m Message) Entry() *Entry {
	e := &Entry{Translations: strings.SplitN(m.Translations, "\x00", maxForms)}
	if context, key, found := strings.Cut(m.Key, "\x04"); found {
		e.Context, e.HasContext, m.Key = context, true, key
	}
	if e.ID, e.Plural, e.HasPlural = strings.Cut(m.Key, "\x00"); !e.HasPlural {
		e.Translations = e.Translations[:1]
	}
	return e
}

// The places of the fields in an MO file's header. Those of the messages that depend
// on the system, such as "%<PRIu64> bytes", are there from minor revision 1 on.
const (
	revisionField  = 4
	countField     = 8
	macrosField    = 32
	dependentField = 36
)

// Messages yields the messages of an MO file, the header first.
func Messages(data []byte) iter.Seq2[Message, error] {
	return func(yield func(Message, error) bool) {
		// Tables may point at the same bytes again and again. Real files barely do.
		const mostReuse = 16
		f := moFile{data: data, order: byteOrder(data), budget: mostReuse * uint64(len(data))}
		if f.order == nil {
			yield(Message{}, errors.New("it is not an MO file"))
			return
		}
		revision := f.word(revisionField)
		if revision>>16 > 1 {
			yield(Message{}, fmt.Errorf("it is an MO file of the unknown revision %d", revision>>16))
			return
		}
		table := func(field, width uint64, text func(uint64) string) bool {
			count, keys, translations := f.word(field), f.word(field+4), f.word(field+8)
			for i := uint64(0); i < count && !f.damaged; i++ {
				if m := (Message{text(keys + i*width), text(translations + i*width)}); !f.damaged && !yield(m, nil) {
					return false
				}
			}
			if f.damaged {
				yield(Message{}, errDamaged)
			}
			return !f.damaged
		}
		if table(countField, 8, f.plainText) && revision&0xffff > 0 {
			table(dependentField, 4, f.dependentText)
		}
	}
}

// A moFile gives zeros for what lies outside it, and remembers that it did.
type moFile struct {
	data    []byte
	order   binary.ByteOrder
	budget  uint64 // the bytes that may still be read
	damaged bool
}

func (f *moFile) bytes(offset, length uint64) []byte {
	if f.damaged = f.damaged || offset+length > uint64(len(f.data)) || length > min(f.budget, maxEntry); f.damaged {
		return nil
	}
	f.budget -= length
	return f.data[offset : offset+length]
}

func (f *moFile) word(offset uint64) uint64 {
	if b := f.bytes(offset, 4); b != nil {
		return uint64(f.order.Uint32(b))
	}
	return 0
}

func (f *moFile) plainText(place uint64) string {
	return string(f.bytes(f.word(place+4), f.word(place)))
}

// dependentText joins pieces of text and the names of macros, spelled as in a PO file.
func (f *moFile) dependentText(place uint64) string {
	const lastPiece = 1<<32 - 1
	place = f.word(place)
	var text []byte
	for offset := f.word(place); !f.damaged; place += 8 {
		length, macro := f.word(place+4), f.word(place+8)
		text, offset = append(text, f.bytes(offset, length)...), offset+length
		if macro == lastPiece {
			break
		}
		if name := strings.TrimSuffix(f.plainText(f.word(macrosField)+8*macro), "\x00"); name == "I" {
			text = append(text, name...) // the flag for local digits
		} else {
			text = append(text, "<"+name+">"...)
		}
		f.damaged = f.damaged || len(text) > maxEntry
	}
	return string(bytes.TrimSuffix(text, []byte{0}))
}
