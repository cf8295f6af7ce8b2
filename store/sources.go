package store

import (
	"encoding/binary"
	"slices"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"
)

// A sourceList names the examples whose source texts share a hash, oldest first.
// An entry is an id and a hash of target and context, so that looking for a
// duplicate reads only an example that is almost certain to be one.
type sourceList []byte

const sourceEntrySize = 8

func (l sourceList) len() int { return len(l) / sourceEntrySize }

func (l sourceList) id(i int) uint32 { return binary.LittleEndian.Uint32(l[i*sourceEntrySize:]) }

func (l sourceList) hash(i int) uint32 { return binary.LittleEndian.Uint32(l[i*sourceEntrySize+4:]) }

func (l sourceList) with(id, hash uint32) sourceList {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(l, id), hash)
}

func (l sourceList) without(id uint32) sourceList {
	for i := range l.len() {
		if l.id(i) == id {
			return slices.Concat(l[:i*sourceEntrySize], l[(i+1)*sourceEntrySize:])
		}
	}
	return l
}

// An identity is what two examples must share to be duplicates, in NFC.
type identity struct{ source, target, context string }

func identify(e Example) identity {
	return identity{composed(e.Source), composed(e.Target), composed(e.Context)}
}

func composed(text string) string {
	// All below U+0300 is in NFC, and in UTF-8 has no byte this high.
	const firstCombiningByte = 0xCC
	for i := range len(text) {
		if text[i] >= firstCombiningByte {
			return norm.NFC.String(text)
		}
	}
	return text
}

func (i identity) sourceKey(memory uint32) []byte {
	return binary.BigEndian.AppendUint64(numberKey(sourcePrefix, memory), xxhash.Sum64String(i.source))
}

func (i identity) hash() uint32 {
	return uint32(xxhash.Sum64String(i.target) ^ xxhash.Sum64String(i.context)>>32)
}

// WithSource returns the examples of a memory whose source is the given text,
// compared in NFC, newest first.
func (v *View) WithSource(memory uint32, source string) ([]Example, error) {
	wanted := identify(Example{Source: source})
	value, _, err := v.reader.Get(wanted.sourceKey(memory))
	if err != nil {
		return nil, err
	}
	var examples []Example
	list := sourceList(value)
	for i := list.len() - 1; i >= 0; i-- {
		example, err := v.Example(list.id(i))
		if err != nil {
			return nil, err
		}
		if composed(example.Source) == wanted.source {
			examples = append(examples, example)
		}
	}
	return examples, nil
}

// findDuplicate returns the id of the listed example with this identity, or 0.
func (v *View) findDuplicate(list sourceList, wanted identity) (uint32, error) {
	hash := wanted.hash()
	for i := range list.len() {
		if list.hash(i) != hash {
			continue
		}
		if example, err := v.Example(list.id(i)); err != nil || identify(example) == wanted {
			return example.ID, err
		}
	}
	return 0, nil
}
