package store

import (
	"encoding/binary"
	"iter"
	"slices"
)

// backwardWindow is how many ids ExamplesBefore reads at a time, since keys can be
// scanned only upwards. It holds a usual page, and little is decoded in vain.
const backwardWindow = 256

// ExamplesBefore yields a memory's examples below an id, or all of them for 0,
// descending. An error ends the sequence.
func (v *View) ExamplesBefore(memory, id uint32) iter.Seq2[Example, error] {
	return func(yield func(Example, error) bool) {
		m, err := v.memory(memory)
		if err != nil {
			yield(Example{}, err)
			return
		}
		for last := min(id-1, m.Last); last >= max(m.First, 1); last -= min(last, backwardWindow) {
			window, err := v.examplesBetween(memory, last-min(last, backwardWindow)+1, last)
			if err != nil {
				yield(Example{}, err)
				return
			}
			for _, example := range slices.Backward(window) {
				if !yield(example, nil) {
					return
				}
			}
		}
	}
}

func (v *View) examplesBetween(memory, first, last uint32) (examples []Example, failure error) {
	err := v.reader.Scan(numberKey(examplePrefix, first), append(numberKey(examplePrefix, last), 0), func(key, record []byte) bool {
		if recordMemory(record) == memory {
			var example Example
			example, failure = decodeRecord(binary.BigEndian.Uint32(key[1:]), record)
			examples = append(examples, example)
		}
		return failure == nil
	})
	if err != nil {
		return nil, err
	}
	return examples, failure
}
