package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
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
	// Encoding names the encoding of files that do not state it, and are neither UTF-8
	// nor UTF-16.
	Encoding string
	Progress Progress
}

// DictionaryInfo describes an imported dictionary.
type DictionaryInfo struct {
	// Name is that of its file or folder.
	Name string `json:"name"`
	// Kind is "thesaurus".
	Kind string `json:"kind"`
	// Format is "WordNet" or "MyThes".
	Format string `json:"format"`
	// Language has no region or script: a thesaurus serves all variants.
	Language string `json:"language"`
	Words    int    `json:"words"`
}

// A dictionary is one that has been read, with the blob that will hold it.
type dictionary struct {
	DictionaryInfo
	memory uint32
	blob   string
	data   []byte
}

// ImportDictionaries keeps dictionaries in the store: all of them, or on any error
// none. Each replaces an earlier one of the same name and language.
//
// A path names a thesaurus: a MyThes .dat file, or a folder of WordNet's data files.
// It serves the semantic measure in every memory that translates from its language,
// and the store must have one.
func (s *Store) ImportDictionaries(ctx context.Context, paths []string, o DictionaryOptions) ([]DictionaryInfo, error) {
	if len(paths) == 0 {
		return nil, errors.New("there is no dictionary to import")
	}
	current, err := s.acquire()
	if err != nil {
		return nil, err
	}
	memories := current.snapshot.Memories()
	current.release()

	// Reading comes first, so that it holds up no other writer.
	read, infos := make([]dictionary, len(paths)), make([]DictionaryInfo, len(paths))
	for i, path := range paths {
		if read[i], err = readThesaurus(ctx, path, memories, o); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(read[:i], func(d dictionary) bool { return d.blob == read[i].blob }) {
			return nil, &format.Error{File: path, Cause: errors.New("an earlier file has the same name"), Remedy: "rename one of them"}
		}
		infos[i] = read[i].DictionaryInfo
	}
	err = s.store.Update(ctx, func(tx *store.Tx) error {
		for _, d := range read {
			if err := tx.PutBlob(d.memory, d.blob, d.data); err != nil {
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

func readThesaurus(ctx context.Context, path string, memories []store.Memory, o DictionaryOptions) (d dictionary, err error) {
	absolute, err := filepath.Abs(path) // so that "." has a name
	if err != nil {
		return d, err
	}
	d.Name, d.Kind = filepath.Base(absolute), "thesaurus"
	file, err := format.OpenThesaurus(path, format.Options{
		Encoding: o.Encoding, Progress: func(read, total int64) { o.Progress.report("reading "+d.Name, read, total) },
	})
	if err != nil {
		return d, err
	}
	memory, err := firstMemoryFrom(cmp.Or(o.Language, file.Language), memories)
	if err != nil {
		return d, fmt.Errorf("%s: %w", path, err)
	}
	d.Format, d.Language, d.memory = file.Format, primarySubtag(memory.From), memory.ID
	builder := thesaurus.NewBuilder(d.Language)
	for concept, err := range file.Concepts {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return d, err
		}
		builder.Add(concept)
	}
	if d.data, d.Words = builder.Finish(); d.Words == 0 {
		return d, &format.Error{File: path, Cause: errors.New("it has no entry of a single word"), Remedy: "check that it is the file you meant"}
	}
	d.blob = thesaurus.BlobName(d.Language, d.Name)
	return d, nil
}

// firstMemoryFrom returns the oldest memory that translates from any variant of a
// language, which may be "" if there is only one.
func firstMemoryFrom(language string, memories []store.Memory) (store.Memory, error) {
	if len(memories) == 0 {
		return store.Memory{}, errors.New("the store has no memory yet; import examples first")
	}
	tag, err := parseTag(language)
	if err != nil {
		return store.Memory{}, fmt.Errorf("%w: %q is not a language tag", ErrLanguage, language)
	}
	primary := primarySubtag(cmp.Or(tag, memories[0].From))
	fits := func(m store.Memory) bool { return primarySubtag(m.From) == primary }
	if tag == "" && slices.ContainsFunc(memories, func(m store.Memory) bool { return !fits(m) }) {
		return store.Memory{}, fmt.Errorf("%w: the file does not name one, and the store has %s", ErrLanguage, listDirections(memories))
	}
	if i := slices.IndexFunc(memories, fits); i >= 0 {
		return memories[i], nil
	}
	return store.Memory{}, fmt.Errorf("no memory translates from %s, since the store has %s; import such examples first", primary, listDirections(memories))
}

func primarySubtag(tag string) string {
	primary, _, _ := strings.Cut(tag, "-")
	return primary
}
