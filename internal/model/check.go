package model

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/store"
)

// modelBlobs begins the names of all of a model's blobs but the suffix index.
const modelBlobs = "model/"

// Verify decodes every part of a memory's model, and checks that the suffix index has the
// words and facts of each example that can be learned from, and of no other.
func Verify(ctx context.Context, view *store.View, memory store.Memory, threads int) (*Model, error) {
	m, err := Reopen(view, memory)
	if err != nil {
		return nil, err
	}
	if err := m.suffixes.Verify(ctx, threads); err != nil {
		return nil, err
	}
	unexplained := len(m.Corpus.Pairs())
	for example, err := range view.Examples(memory.ID, 0) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		at, found := m.Corpus.Find(example.ID)
		var pair *bitext.Pair
		if found {
			pair, unexplained = new(bitext.Pair), unexplained-1
			m.Corpus.Pair(at, pair)
		}
		if !m.agrees(&example, pair) {
			return nil, fmt.Errorf("the suffix index does not agree with example %d", example.ID)
		}
	}
	if unexplained != 0 {
		return nil, fmt.Errorf("the suffix index has %d pairs that are no examples", unexplained)
	}
	return m, nil
}

// agrees reports whether an example gives a pair, which is nil for one that is not learned from.
func (m *Model) agrees(example *store.Example, pair *bitext.Pair) bool {
	t := m.tokenise(example)
	var source []string
	for _, key := range t.source {
		source = append(source, split(m.splitter, key)...)
	}
	if unfit(len(t.source), len(t.target)) != "" || len(source) > bitext.MaxWords {
		return pair == nil
	}
	spells := func(words *vocab.Vocabulary, ids []uint32, keys []string) bool {
		return slices.EqualFunc(ids, keys, func(id uint32, key string) bool {
			found, ok := words.ID(key)
			return ok && found == id
		})
	}
	return pair != nil && pair.Facts == t.Facts && slices.Equal(pair.Target.Forms, t.Target.Forms) &&
		spells(m.suffixes.Source, pair.AsWritten().Source.Words, source) && spells(m.suffixes.Target, pair.Target.Words, t.target)
}

// Owns reports whether a blob is part of a model, other than its suffix index.
func Owns(blob string) bool { return strings.HasPrefix(blob, modelBlobs) }

// Discard removes a memory's model. It returns the settings, or nil if they cannot be read.
func Discard(tx *store.Tx, memory uint32) (settings *Settings, err error) {
	if data, err := tx.Blob(memory, settingsBlob); err != nil || json.Unmarshal(data, &settings) != nil {
		settings = nil
	}
	return settings, errors.Join(tx.DeleteBlobs(memory, modelBlobs), index.DropSuffixes(tx, memory))
}

// An Imported is a kind of blob that was made from the user's files, and cannot be made from examples.
type Imported struct {
	Prefix string // of the blobs' names
	Remedy string
	Decode func([]byte) error
}

// ImportedKinds returns those that this package stores.
func ImportedKinds() []Imported {
	return []Imported{
		{dictionaryBlobs, `run "precedent dictionary import" again`, decodes(dictionary.Decode)},
		{parserBlobs, `run "precedent syntax train" again`, decodes(syntax.DecodeModel)},
		{treesBlobs, `run "precedent syntax import" again`, decodes(syntax.DecodeSupplied)},
	}
}

func decodes[T any](decode func(*flat.Reader) T) func([]byte) error {
	return func(data []byte) error {
		r := flat.NewReader(data)
		decode(r)
		return r.Err()
	}
}
