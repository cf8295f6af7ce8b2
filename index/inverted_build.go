package index

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// mostRepeats is the most signature bits for one key. Hardly any sentence has
// more occurrences of one word.
const mostRepeats = 8

type splitSource struct {
	id     uint32
	tokens []text.Token
	forms  []Form
}

// An invertedBuilder collects examples in order of id.
type invertedBuilder struct {
	keyNames, formNames      *vocab.Vocabulary
	ids, starts, keys, forms []uint32
	longest                  int
}

func newInvertedBuilder() *invertedBuilder {
	return &invertedBuilder{keyNames: vocab.New(), formNames: vocab.New(), starts: []uint32{0}}
}

func (b *invertedBuilder) add(source splitSource) {
	for i := range source.tokens {
		b.keys = append(b.keys, b.keyNames.Add(source.tokens[i].Key))
		b.forms = append(b.forms, b.formNames.Add(string(source.forms[i])))
	}
	b.ids = append(b.ids, source.id)
	b.starts = append(b.starts, uint32(len(b.keys)))
	b.longest = max(b.longest, len(source.tokens))
}

func (b *invertedBuilder) encode(ctx context.Context, threads int) ([]byte, error) {
	s := b.byLength()
	if err := parallel.Do(ctx, threads, s.buildPostings, s.buildSignatures); err != nil {
		return nil, err
	}
	return s.encode(), nil
}

// byLength puts the examples in the order of entries, by a counting sort.
func (b *invertedBuilder) byLength() *Segment {
	bounds := make([]uint32, b.longest+2)
	for i := range b.ids {
		bounds[b.starts[i+1]-b.starts[i]]++
	}
	accumulate(bounds)
	order := make([]int, len(b.ids))
	for i := range b.ids {
		length := b.starts[i+1] - b.starts[i]
		bounds[length]--
		order[bounds[length]] = i
	}
	s := &Segment{
		keyNames: b.keyNames, formNames: b.formNames, lengthStarts: bounds,
		ids: make([]uint32, len(order)), starts: make([]uint32, len(order)+1),
		keys: make([]uint32, 0, len(b.keys)), forms: make([]uint32, 0, len(b.keys)),
	}
	for entry, i := range order {
		s.keys = append(s.keys, b.keys[b.starts[i]:b.starts[i+1]]...)
		s.forms = append(s.forms, b.forms[b.starts[i]:b.starts[i+1]]...)
		s.ids[entry], s.starts[entry+1] = b.ids[i], uint32(len(s.keys))
	}
	return s
}

// accumulate turns the sizes of buckets into their ends.
func accumulate(sizes []uint32) {
	for i := 1; i < len(sizes); i++ {
		sizes[i] += sizes[i-1]
	}
}

func (s *Segment) buildPostings() error {
	bounds := make([]uint32, s.keyNames.Len()+1)
	for _, key := range s.keys {
		bounds[key]++
	}
	accumulate(bounds)
	entries := make([]uint32, len(s.keys))
	for entry := range slices.Backward(s.ids) {
		for _, key := range s.Keys(uint32(entry)) {
			bounds[key]--
			entries[bounds[key]] = uint32(entry)
		}
	}
	var out bytes.Buffer
	s.postingStarts = make([]uint32, len(bounds))
	for key := range s.keyNames.Len() {
		if _, err := roaring.BitmapOf(entries[bounds[key]:bounds[key+1]]...).WriteTo(&out); err != nil {
			return err
		}
		s.postingStarts[key+1] = uint32(out.Len())
	}
	s.postings = out.Bytes()
	return nil
}

func (s *Segment) buildSignatures() error {
	s.common = s.commonKeys()
	isCommon := make([]bool, s.keyNames.Len())
	for _, key := range s.common {
		isCommon[key] = true
	}
	s.signatures = make([]Signature, len(s.ids))
	for entry := range s.signatures {
		for _, key := range s.Keys(uint32(entry)) {
			if isCommon[key] {
				s.Sign(&s.signatures[entry], key)
			}
		}
	}
	return nil
}

// commonKeys gives the signature's bits to the statements "has this key at least
// so many times" that are true of the most entries.
func (s *Segment) commonKeys() []uint32 {
	holders := make([][mostRepeats]uint32, s.keyNames.Len())
	seen := make([]uint8, s.keyNames.Len())
	for entry := range uint32(len(s.ids)) {
		for _, key := range s.Keys(entry) {
			if seen[key] < mostRepeats {
				holders[key][seen[key]]++
				seen[key]++
			}
		}
		for _, key := range s.Keys(entry) {
			seen[key] = 0
		}
	}
	type statement struct{ key, holders uint32 }
	var statements []statement
	for key := range holders {
		for _, count := range holders[key] {
			if count > 0 {
				statements = append(statements, statement{uint32(key), count})
			}
		}
	}
	slices.SortFunc(statements, func(a, b statement) int {
		return cmp.Or(cmp.Compare(b.holders, a.holders), cmp.Compare(a.key, b.key))
	})
	common := make([]uint32, min(len(statements), signatureBits))
	for bit := range common {
		common[bit] = statements[bit].key
	}
	slices.Sort(common)
	return common
}
