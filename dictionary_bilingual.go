package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// skippedLinesShown is enough to see what is wrong with a file.
const skippedLinesShown = 5

func readBilingual(ctx context.Context, path string, memories []store.Memory, o DictionaryOptions) (d importedDictionary, err error) {
	file, err := format.OpenDictionary(path, format.Options{
		From: o.From, To: o.To, Encoding: o.Encoding, Progress: func(read, total int64) { o.Progress.report("reading "+d.Name, read, total) },
	})
	if err != nil {
		return d, err
	}
	memory, turn, err := memoryForDictionary(file, memories, o)
	if err != nil {
		return d, fmt.Errorf("%s: %w", path, err)
	}
	d.DictionaryInfo = DictionaryInfo{Name: file.Name, Kind: bilingualKind, Format: file.Format, Language: memory.From, To: memory.To}
	builder := dictionary.NewBuilder(text.NewTokenizer(memory.From, memory.Tokenized), file.Ordered)
	for entry, err := range file.Entries {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return d, err
		}
		if turn {
			entry.Source, entry.Target = entry.Target, entry.Source
		}
		if entry.Skip != "" {
			d.skip(entry.Skip, entry.Line)
		} else if !builder.Add(entry) && file.Ordered {
			d.skip(fmt.Sprintf("more than %d words", dictionary.MaxWords), entry.Line)
		}
	}
	var w flat.Writer
	if d.Words, d.Senses = builder.Encode(&w); d.Words == 0 {
		return d, nothingUsable(path, "entry that can be read", d.Skipped, checkTheFile)
	}
	d.data = w.Bytes()
	return d, nil
}

func (d *DictionaryInfo) skip(reason string, line int) {
	if d.Skipped == nil {
		d.Skipped = map[string]int{}
	}
	d.Skipped[reason]++
	d.SkippedLines = append(d.SkippedLines, line)
	slices.Sort(d.SkippedLines)
	d.SkippedLines = d.SkippedLines[:min(len(d.SkippedLines), skippedLinesShown)]
}

// memoryForDictionary returns the memory that a dictionary is for, with no id if it has yet to
// be made, and whether the file's sides must change places for it.
func memoryForDictionary(file format.Dictionary, memories []store.Memory, o DictionaryOptions) (memory store.Memory, turn bool, err error) {
	d, err := parseDirection(o.From, o.To)
	if err != nil {
		return memory, false, err
	}
	if file.From != "" {
		fits := func(from, to string) bool {
			same := func(asked, has string) bool {
				return asked == "" || langtag.Primary(asked) == langtag.Primary(langtag.Normal(has))
			}
			return same(d.from, from) && same(d.to, to)
		}
		stored := func(from, to string) bool {
			return slices.ContainsFunc(memories, func(m store.Memory) bool { return langtag.Compatible(m.From, from) && langtag.Compatible(m.To, to) })
		}
		forward, backward := fits(file.From, file.To), fits(file.To, file.From)
		if !forward && !backward {
			return memory, false, fmt.Errorf("%w: it is a dictionary of %s and %s", ErrDirection, file.From, file.To)
		}
		if turn = !forward || backward && !stored(file.From, file.To) && stored(file.To, file.From); turn {
			file.From, file.To = file.To, file.From
		}
		if d, err = parseDirection(cmp.Or(d.from, file.From), cmp.Or(d.to, file.To)); err != nil {
			return memory, false, err
		}
	}
	memory, err = d.choose(memories, langtag.Compatible)
	if !errors.Is(err, ErrNoMemory) {
		return memory, turn, err
	}
	if d.from == "" || d.to == "" {
		return memory, false, fmt.Errorf("%w: the file does not name its languages", ErrDirection)
	}
	return store.Memory{From: d.from, To: d.to}, turn, nil
}
