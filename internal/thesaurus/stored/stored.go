// Package stored reads thesauri from a store.
package stored

import (
	"fmt"

	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/store"
)

// Open returns the thesauri imported for a language. Each is kept once,
// with some memory, and serves all that translate from its language.
func Open(view *store.View, language string) (dictionaries []*thesaurus.Dictionary, err error) {
	primary := langtag.Primary(language)
	for _, memory := range view.Memories() {
		for _, name := range view.Blobs(memory.ID, thesaurus.BlobName(primary, "")) {
			data, err := view.Blob(memory.ID, name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			dictionary, err := thesaurus.DecodeDictionary(data)
			if err != nil {
				return nil, fmt.Errorf(`%s: %w; run "precedent dictionary import" again`, name, err)
			}
			dictionaries = append(dictionaries, dictionary)
		}
	}
	return dictionaries, nil
}
