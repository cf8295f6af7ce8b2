package precedent

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/store"
)

// ErrLanguage reports a dictionary whose language is not well-formed, or is left in doubt.
var ErrLanguage = errors.New("the language is unclear")

// DictionaryOptions are the settings of [Store.ImportDictionaries].
type DictionaryOptions struct {
	// Language is that of a thesaurus. It may be left out if the format or the file's
	// name tells it, or if all memories translate from one language.
	Language string
	// From and To are the direction wanted of a bilingual dictionary, which is turned round
	// if its own is the other. They may be left out if the file, its name or the store tells it.
	From, To string
	// Encoding names the encoding of files that do not state it, and are neither UTF-8
	// nor UTF-16.
	Encoding string
	Progress Progress
}

// DictionaryInfo describes an imported dictionary.
type DictionaryInfo struct {
	// Name is that of its file or folder.
	Name string `json:"name"`
	// Kind is "dictionary" for a bilingual one, or "thesaurus".
	Kind string `json:"kind"`
	// Format is "dictd", "Ding" or "table", or for a thesaurus "WordNet" or "MyThes".
	Format string `json:"format,omitzero"`
	// Language is that of the headwords. A thesaurus's has no region or script, since it
	// serves all variants.
	Language string `json:"language"`
	// To is the language of a bilingual dictionary's translations.
	To string `json:"to,omitzero"`
	// Words counts the headwords, and Senses their translations.
	Words  int `json:"words,omitzero"`
	Senses int `json:"senses,omitzero"`
	// Skipped counts the lines that could not be read, by reason. SkippedLines has the
	// numbers of the first few.
	Skipped      map[string]int `json:"skipped,omitzero"`
	SkippedLines []int          `json:"skipped_lines,omitzero"`
}

const (
	bilingualKind = "dictionary"
	thesaurusKind = "thesaurus"
)

// An importedDictionary is one that has been read, and is ready to be stored.
type importedDictionary struct {
	DictionaryInfo
	memory uint32 // that holds a thesaurus
	data   []byte
}

// ImportDictionaries keeps dictionaries in the store: all of them, or on any error
// none. Each replaces an earlier one of the same name and languages.
//
// A bilingual dictionary is either file of a dictd database, a Ding file, or a table of
// words and their translations. It serves one memory, which is made if the store has none
// for its direction, and is merged with that memory's others.
//
// A thesaurus is a MyThes .dat file, or a folder of WordNet's data files. It serves the
// semantic measure in every memory that translates from its language, and the types of
// templates. The store must have a memory from or into that language.
func (s *Store) ImportDictionaries(ctx context.Context, paths []string, o DictionaryOptions) ([]DictionaryInfo, error) {
	if len(paths) == 0 {
		return nil, errors.New("there is no dictionary to import")
	}
	var memories []store.Memory
	if current, err := s.acquire(); err == nil {
		memories = current.snapshot.Memories()
		current.release()
	} else if !errors.Is(err, ErrNoStore) {
		return nil, err
	}

	// Reading comes first, so that it holds up no other writer.
	read, infos := make([]importedDictionary, len(paths)), make([]DictionaryInfo, len(paths))
	for i, path := range paths {
		d, err := readThesaurus(ctx, path, memories, o)
		if errors.Is(err, format.ErrNotThesaurus) {
			d, err = readBilingual(ctx, path, memories, o)
		}
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(infos[:i], func(e DictionaryInfo) bool { return e.Name == d.Name && e.Language == d.Language && e.To == d.To }) {
			return nil, &format.Error{File: path, Cause: errors.New("an earlier file has the same name"), Remedy: "rename one of them, or name one file of a dictd database"}
		}
		read[i], infos[i] = d, d.DictionaryInfo
	}
	err := s.write(ctx, func(e *edit) error {
		for _, d := range read {
			if err := d.save(e.Tx); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return infos, nil
}

func (d *importedDictionary) save(tx *store.Tx) error {
	if d.Kind == thesaurusKind {
		return tx.PutBlob(d.memory, thesaurus.BlobName(d.Language, d.Name), d.data)
	}
	wanted := direction{d.Language, d.To}
	memory, err := wanted.choose(tx.Memories(), langtag.Compatible)
	if errors.Is(err, ErrNoMemory) {
		memory, err = wanted.create(tx, false)
	}
	if err != nil {
		return err
	}
	return model.SaveDictionary(tx, memory.ID, d.Name, d.data)
}

// listDictionaries returns the names, kinds and languages of a store's dictionaries, without reading them.
func listDictionaries(view *store.View) (infos []DictionaryInfo) {
	for _, memory := range view.Memories() {
		for _, name := range model.DictionaryNames(view, memory.ID) {
			infos = append(infos, DictionaryInfo{Name: name, Kind: bilingualKind, Language: memory.From, To: memory.To})
		}
		for _, language := range slices.Compact([]string{langtag.Primary(memory.From), langtag.Primary(memory.To)}) {
			prefix := thesaurus.BlobName(language, "")
			for _, blob := range view.Blobs(memory.ID, prefix) {
				infos = append(infos, DictionaryInfo{Name: strings.TrimPrefix(blob, prefix), Kind: thesaurusKind, Language: language})
			}
		}
	}
	return infos
}
