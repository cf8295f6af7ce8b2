package model

import (
	"fmt"
	"strings"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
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
		err := readBlob(view, memory, dictionaryBlobs+name, func(r *flat.Reader) { all = append(all, dictionary.Decode(r)) })
		if err != nil {
			return nil, fmt.Errorf(`the dictionary %s: %w; run "precedent dictionary import" on it again`, name, err)
		}
	}
	if len(all) == 0 {
		return nil, nil
	}
	return dictionary.Merge(all...), nil
}
