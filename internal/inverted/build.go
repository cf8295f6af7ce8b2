package inverted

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

// A Source is what a segment keeps of an example.
type Source struct {
	ID    uint32
	Keys  []string
	Forms []Form
}

// NewSource returns the Source of the example that has an id and a source sentence.
func NewSource(id uint32, sentence text.Sentence) Source {
	keys := make([]string, len(sentence.Tokens))
	for i := range keys {
		keys[i] = Key(sentence.Tokens[i])
	}
	return Source{id, keys, AppendForms(make([]Form, 0, len(keys)), sentence)}
}

// Sources yields what the segment was built from, in order of id.
func (s *Segment) Sources(yield func(Source) bool) {
	entries := make([]uint32, s.Len())
	for i := range entries {
		entries[i] = uint32(i)
	}
	slices.SortFunc(entries, func(a, b uint32) int { return cmp.Compare(s.ids[a], s.ids[b]) })
	for _, entry := range entries {
		source := Source{ID: s.ID(entry)}
		for i, key := range s.Keys(entry) {
			source.Keys, source.Forms = append(source.Keys, s.KeyName(key)), append(source.Forms, s.Form(entry, i))
		}
		if !yield(source) {
			return
		}
	}
}

// A Builder makes one segment.
type Builder struct {
	keyNames, formNames      *vocab.Vocabulary
	ids, starts, keys, forms []uint32
	longest                  int
}

// NewBuilder returns a builder with no examples.
func NewBuilder() *Builder {
	return &Builder{keyNames: vocab.New(), formNames: vocab.New(), starts: []uint32{0}}
}

// Add takes the next example, in order of id.
func (b *Builder) Add(source Source) {
	for i, key := range source.Keys {
		b.keys = append(b.keys, b.keyNames.Add(key))
		b.forms = append(b.forms, b.formNames.Add(string(source.Forms[i])))
	}
	b.ids = append(b.ids, source.ID)
	b.starts = append(b.starts, uint32(len(b.keys)))
	b.longest = max(b.longest, len(source.Keys))
}

// Encode returns the segment's bytes, which do not depend on the number of threads.
func (b *Builder) Encode(ctx context.Context, threads int) ([]byte, error) {
	s := b.byLength()
	if err := parallel.Do(ctx, threads, s.buildPostings, s.buildSignatures, s.buildSums); err != nil {
		return nil, err
	}
	return s.encode(), nil
}

// byLength puts the examples in the order of entries, by a counting sort.
func (b *Builder) byLength() *Segment {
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
