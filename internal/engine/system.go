package engine

import (
	"errors"
	"fmt"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/glossary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// A System is one memory at one moment: all that engines draw on. It is safe for
// concurrent use.
type System struct {
	model.Languages
	View      *store.View
	Memory    store.Memory
	Retriever func() (*retrieve.Retriever, error) // opens it once, for the engines that ask
	Model     *model.Model                        // nil unless the engine needs one
	Parts     *Parts
	Glossary  *glossary.Glossary // may be nil
	Penalties *penalty.Table     // may be nil
	// HeldOut has the ids of examples that Model was built without, and that no engine
	// may use. It is nil except in tuning.
	HeldOut *roaring.Bitmap
}

// analyser returns the parser and supplied trees of a language, opened once for all goroutines.
func (s *System) analyser(language string) (*syntax.Analyser, error) {
	return openOnce(s.Parts, "syntax/"+language, func() (*syntax.Analyser, error) {
		a, err := model.OpenAnalyser(s.View, language)
		if errors.Is(err, model.ErrNoParser) {
			err = &MissingError{Message: err.Error()}
		}
		return a, err
	})
}

// dictionary returns the memory's bilingual dictionaries as one, opened once for all
// goroutines. If it has none, the error is a *MissingError that lists those of the store.
func (s *System) dictionary() (*dictionary.Dictionary, error) {
	return openOnce(s.Parts, "lexicon/", func() (*dictionary.Dictionary, error) {
		d, err := model.OpenDictionary(s.View, s.Memory.ID)
		if d == nil && err == nil {
			err = s.noDictionary()
		}
		return d, err
	})
}

func (s *System) noDictionary() error {
	var others []string
	for _, memory := range s.View.Memories() {
		for _, name := range model.DictionaryNames(s.View, memory.ID) {
			others = append(others, fmt.Sprintf("%s (%s to %s)", name, memory.From, memory.To))
		}
	}
	has := "none"
	if len(others) > 0 {
		has = "only " + strings.Join(others, ", ")
	}
	return &MissingError{Message: fmt.Sprintf(`there is no dictionary from %s to %s, and the store has %s; run "precedent dictionary import --from %[1]s --to %[2]s FILE" first`,
		s.Memory.From, s.Memory.To, has)}
}

func (s *System) thesaurusNames() (names []string) {
	prefix := strings.TrimRight(thesaurus.BlobName("", ""), "/") + "/"
	for _, memory := range s.View.Memories() {
		for _, blob := range s.View.Blobs(memory.ID, prefix) {
			names = append(names, strings.TrimPrefix(blob, prefix))
		}
	}
	return names
}
