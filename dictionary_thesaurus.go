package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/store"
)

func readThesaurus(ctx context.Context, path string, memories []store.Memory, o DictionaryOptions) (d importedDictionary, err error) {
	absolute, err := filepath.Abs(path) // so that "." has a name
	if err != nil {
		return d, err
	}
	d.Name, d.Kind = filepath.Base(absolute), thesaurusKind
	file, err := format.OpenThesaurus(path, format.Options{
		Encoding: o.Encoding, Progress: func(read, total int64) { o.Progress.report("reading "+d.Name, read, total) },
	})
	if err != nil {
		return d, err
	}
	memory, language, err := firstMemoryWith(cmp.Or(o.Language, file.Language), memories)
	if err != nil {
		return d, fmt.Errorf("%s: %w", path, err)
	}
	d.Format, d.Language, d.memory = file.Format, language, memory
	builder := thesaurus.NewBuilder(d.Language)
	for concept, err := range file.Concepts {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return d, err
		}
		builder.Add(concept)
	}
	if d.data, d.Words = builder.Finish(); d.Words == 0 {
		return d, nothingUsable(path, "entry of a single word", nil, checkTheFile)
	}
	return d, nil
}

// firstMemoryWith returns the oldest memory that has any variant of a language on either side,
// and that language's primary subtag. It may be given as "" if all memories translate from one.
func firstMemoryWith(language string, memories []store.Memory) (memory uint32, primary string, err error) {
	if len(memories) == 0 {
		return 0, "", errors.New("the store has no memory yet; run \"precedent import\" first")
	}
	tag, err := parseTag(language)
	if err != nil {
		return 0, "", fmt.Errorf("%w: %q is not a language tag", ErrLanguage, language)
	}
	primary = langtag.Primary(cmp.Or(tag, memories[0].From))
	fits := func(m store.Memory) bool { return langtag.Primary(m.From) == primary }
	if tag == "" && slices.ContainsFunc(memories, func(m store.Memory) bool { return !fits(m) }) {
		return 0, "", fmt.Errorf("%w: the file does not name one, and the store has %s", ErrLanguage, listDirections(memories))
	}
	if i := slices.IndexFunc(memories, func(m store.Memory) bool { return fits(m) || langtag.Primary(m.To) == primary }); i >= 0 {
		return memories[i].ID, primary, nil
	}
	return 0, "", fmt.Errorf("no memory translates from or into %s, since the store has %s; import such examples first", primary, listDirections(memories))
}
