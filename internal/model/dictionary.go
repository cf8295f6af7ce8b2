package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// dictionaryBlobs begins the names of a memory's bilingual dictionaries.
const dictionaryBlobs = "dictionary/"

// SaveDictionary stores an encoded dictionary, in place of any of the same name.
func SaveDictionary(tx *store.Tx, memory uint32, name string, data []byte) error {
	return tx.PutBlob(memory, dictionaryBlobs+name, data)
}

// DictionaryNames returns the names of a memory's dictionaries, in order, without reading them.
func DictionaryNames(view *store.View, memory uint32) []string {
	names := view.Blobs(memory, dictionaryBlobs)
	for i, name := range names {
		names[i] = strings.TrimPrefix(name, dictionaryBlobs)
	}
	return names
}

// OpenDictionary returns a memory's dictionaries as one, or nil if it has none. It is valid
// for as long as the view.
func OpenDictionary(view *store.View, memory uint32) (*dictionary.Dictionary, error) {
	var all []*dictionary.Dictionary
	for _, name := range DictionaryNames(view, memory) {
		data, err := view.Blob(memory, dictionaryBlobs+name)
		if err == nil {
			r := flat.NewReader(data)
			all = append(all, dictionary.Decode(r))
			err = r.Err()
		}
		if err != nil {
			return nil, fmt.Errorf(`the dictionary %s: %w; run "precedent dictionary import" on it again`, name, err)
		}
	}
	if len(all) == 0 {
		return nil, nil
	}
	return dictionary.Merge(all...), nil
}

// KnowsSource reports whether an example has a source word.
func (m *Model) KnowsSource(key string) bool {
	id, _ := m.suffixes.Source.ID(key)
	return m.knows(id)
}

// KnowsTarget reports whether the target vocabulary has a word.
func (m *Model) KnowsTarget(key string) bool {
	_, ok := m.suffixes.Target.ID(key)
	return ok
}

// WithTexts readies for Render a derivation in which some steps are to be written as given, since
// their words may be from outside the memory. It returns what takes the place of its arguments.
func (m *Model) WithTexts(in *Input, steps []*decoder.Option, texts map[*decoder.Phrase]string) (*Input, []*decoder.Option) {
	out, steps := m.WithSpellings(in, nil, nil), slices.Clone(steps)
	for i, step := range steps {
		written, ok := texts[step.Phrase]
		if !ok {
			continue
		}
		if inCapitals(in.Text) {
			written = m.Target.Recase(written, text.Upper)
		}
		supplied, earlier := *step, slices.Clip(out.given[step.Start])
		supplied.Tag, supplied.Choice = phrasal.Supplied, uint16(len(earlier))
		steps[i], out.given[step.Start] = &supplied, append(earlier, written)
	}
	return out, steps
}
