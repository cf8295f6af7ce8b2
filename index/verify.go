package index

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// Verify makes each segment of the inverted index again from the examples, and compares the bytes.
func Verify(ctx context.Context, view *store.View, memory store.Memory, tokenizer *text.Tokenizer, threads int) error {
	spans, err := listSegments(view, memory.ID, invertedPrefix)
	if err != nil {
		return err
	}
	x, err := Open(view, memory)
	if err != nil {
		return err
	}
	live := 0
	for i, span := range spans {
		name := span.name(invertedPrefix)
		if span.first < nextUncovered(spans[:i]) {
			return fmt.Errorf("%s overlaps the segment before it", name)
		}
		builder := newInvertedBuilder()
		for _, entry := range x.segments[i].entriesByID() {
			source := x.segments[i].source(entry)
			if !x.Removed(source.id) {
				example, err := view.Example(source.id)
				if err := cmp.Or(err, ctx.Err()); err != nil {
					return fmt.Errorf("%s: %w", name, err)
				}
				sentence := tokenizer.Split(example.Source)
				source.tokens, source.forms = sentence.Tokens, AppendForms(nil, sentence)
				live++
			}
			builder.add(source)
		}
		stored, err := view.Blob(memory.ID, name)
		if err != nil {
			return err
		}
		if made, err := builder.encode(ctx, threads); err != nil {
			return err
		} else if !bytes.HasPrefix(made, stored) { // the table of sums may be left out
			return fmt.Errorf("%s does not agree with the examples", name)
		}
	}
	if live != memory.Examples {
		return fmt.Errorf("it has %d of the %d examples", live, memory.Examples)
	}
	return nil
}

func (s *Segment) entriesByID() []uint32 {
	entries := make([]uint32, s.Len())
	for i := range entries {
		entries[i] = uint32(i)
	}
	slices.SortFunc(entries, func(a, b uint32) int { return cmp.Compare(s.ids[a], s.ids[b]) })
	return entries
}

// source returns what an entry was built from, which is all that is left of a removed example.
func (s *Segment) source(entry uint32) splitSource {
	source := splitSource{id: s.ID(entry)}
	for i, key := range s.Keys(entry) {
		source.tokens, source.forms = append(source.tokens, text.Token{Key: s.KeyName(key)}), append(source.forms, s.Form(entry, i))
	}
	return source
}

// Rebuild makes the inverted index anew, whatever state it is in, under the present tokeniser's
// stamp. A suffix index made under another must be dropped in the same transaction.
func Rebuild(ctx context.Context, tx *store.Tx, memory store.Memory, tokenizer *text.Tokenizer, threads int) error {
	if err := errors.Join(tx.DeleteBlobs(memory.ID, invertedPrefix), tx.DeleteBlobs(memory.ID, tokenizerPrefix)); err != nil {
		return err
	}
	return writeInverted(ctx, tx, memory.ID, 1, tokenizer, threads)
}

// Verify sorts each segment's suffixes and counts its links again, and compares the bytes.
// Whether the pairs are those of the examples is for the model to say.
func (x *Suffixes) Verify(ctx context.Context, threads int) error {
	for i, segment := range x.Segments {
		name := x.spans[i].name(suffixPrefix)
		if x.spans[i].first != nextUncovered(x.spans[:i]) {
			return fmt.Errorf("the segment before %s is missing", name)
		}
		pairs := make([]bitext.Pair, segment.Len())
		for j := range pairs {
			segment.Pair(j, &pairs[j])
		}
		again, err := bitext.Build(ctx, pairs, threads)
		if err != nil {
			return err
		}
		var stored, made flat.Writer
		segment.Encode(&stored)
		if again.Encode(&made); !bytes.Equal(stored.Bytes(), made.Bytes()) {
			return fmt.Errorf("%s does not agree with its own pairs", name)
		}
	}
	return nil
}

// DropLearned removes the segments of the suffix index that have come since training.
func DropLearned(tx *store.Tx, memory uint32) error {
	spans, err := listSegments(tx.View, memory, suffixPrefix)
	if err != nil {
		return err
	}
	if len(spans) == 0 || spans[0].first != 1 {
		return fmt.Errorf("the first segment of the suffix index: %w", store.ErrNotFound)
	}
	_, err = dropSegments(tx, memory, suffixPrefix, spans, 1)
	return err
}

// DropSuffixes removes the whole suffix index.
func DropSuffixes(tx *store.Tx, memory uint32) error { return tx.DeleteBlobs(memory, suffixPrefix) }

// VerifyPenalties checks that each example has the penalty of its origin.
func VerifyPenalties(ctx context.Context, view *store.View, memory uint32) error {
	p, err := OpenPenalties(view, memory)
	if err != nil || len(p.Origins)+len(p.examples) == 0 {
		return err
	}
	for example, err := range view.Examples(memory, 0) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if p.Of(example.ID) != p.Origins[example.Origin] {
			return fmt.Errorf("example %d does not have the penalty of its origin", example.ID)
		}
	}
	return nil
}

// RebuildPenalties gives the examples their origins' penalties again. If those cannot be read,
// it lifts them all and reports false.
func RebuildPenalties(ctx context.Context, tx *store.Tx, memory uint32) (kept bool, err error) {
	p, err := OpenPenalties(tx.View, memory)
	if err != nil || len(p.Origins) == 0 {
		return err == nil, tx.DeleteBlob(memory, PenaltiesBlob)
	}
	clear(p.examples)
	p.next = 0
	_, err = p.cover(ctx, tx, memory, "")
	return true, err
}

// DamagedCaches returns the path of the manifest of a memory's concordance in a cache folder, if
// the files do not agree with it. Without a manifest, the next search makes it anew.
func DamagedCaches(cache string, memory uint32) []string {
	dir := concordanceDir(cache, memory)
	if _, sound := NewConcordance(nil).readManifest(dir); sound {
		return nil
	}
	if _, err := os.Stat(dir + manifestSuffix); err != nil {
		return nil
	}
	return []string{dir + manifestSuffix}
}

// ForgetConcordance makes the next search build a memory's concordance anew.
func ForgetConcordance(cache string, memory uint32) error {
	return os.RemoveAll(concordanceDir(cache, memory) + manifestSuffix)
}
