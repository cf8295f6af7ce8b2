package model

import (
	"context"
	"hash/crc32"
	"iter"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/store"
)

// A pair is unbalanced when its longer side has more than mostRatio words for each
// of the other's, plus mostExtra. That leaves room for Chinese, which is counted in characters.
const (
	mostRatio = 4
	mostExtra = 6
)

// readBatch is how many examples are tokenised as one task.
const readBatch = 256

// A Text is examples as word ids, not yet aligned.
type Text struct {
	Languages
	// Skipped counts, by reason, the examples that cannot be learned from.
	Skipped map[string]int
	// Last is the id of the last example read.
	Last uint32

	source, target *vocab.Vocabulary
	pairs          []pair
	monolingual    [][]uint32
	orderer        *Orderer // nil if the sources are as written
}

// A tokenised is an example whose words have no ids yet.
type tokenised struct {
	pair
	source, target []string
}

// Read tokenises examples.
func Read(ctx context.Context, languages Languages, examples iter.Seq2[store.Example, error], threads int) (*Text, error) {
	t := &Text{Languages: languages, Skipped: map[string]int{}, source: lm.NewVocabulary(), target: lm.NewVocabulary()}
	err := parallel.Ordered(ctx, threads, parallel.Batches(examples, readBatch),
		func(_ int, batch []store.Example) ([]tokenised, error) {
			results := make([]tokenised, len(batch))
			for i := range batch {
				results[i] = languages.tokenise(&batch[i])
			}
			return results, nil
		},
		func(batch []tokenised, _ bool) error {
			for i := range batch {
				t.add(&batch[i])
			}
			return nil
		})
	return t, err
}

func (l Languages) tokenise(e *store.Example) tokenised {
	source, target := plain(l.Source, e.Source), plain(l.Target, e.Target)
	t := tokenised{source: l.Source.SourceKeys(source), target: l.Target.TargetKeys(target)}
	t.Facts = bitext.Facts{Example: e.ID, Origin: bitext.OriginKey(e.Origin), Weight: e.Weight}
	t.Document = crc32.Update(t.Origin, crc32.IEEETable, []byte(e.Document))
	if e.Weight <= 0 {
		t.Weight = 1
	}
	if unfit(len(t.source), len(t.target)) == "" {
		t.Source.Forms, t.Target.Forms = formsOf(source), formsOf(target)
		t.twins = pairLiterals(source.Tokens, target.Tokens)
	}
	return t
}

// unfit returns why a pair of the given lengths is not learned from, or "".
func unfit(source, target int) string {
	switch shorter, longer := min(source, target), max(source, target); {
	case shorter == 0:
		return "empty"
	case longer > bitext.MaxWords:
		return "too long"
	case longer > mostRatio*shorter+mostExtra:
		return "unbalanced"
	}
	return ""
}

func (t *Text) add(e *tokenised) {
	t.Last = e.Example
	if reason := unfit(len(e.source), len(e.target)); reason != "" {
		t.Skipped[reason]++
		return
	}
	e.Source.Words, e.Target.Words = number(t.source, e.source), number(t.target, e.target)
	t.pairs = append(t.pairs, e.pair)
}

func number(words *vocab.Vocabulary, keys []string) []uint32 {
	ids := make([]uint32, len(keys))
	for i, key := range keys {
		ids[i] = words.Add(key)
	}
	return ids
}

// AddMonolingual adds lines in the target language, for the language models.
func (t *Text) AddMonolingual(ctx context.Context, lines iter.Seq2[string, error], threads int) error {
	return parallel.Ordered(ctx, threads, parallel.Batches(lines, readBatch),
		func(_ int, batch []string) ([][]string, error) {
			keys := make([][]string, len(batch))
			for i, line := range batch {
				keys[i] = t.Target.TargetKeys(plain(t.Target, line))
			}
			return keys, nil
		},
		func(batch [][]string, _ bool) error {
			for _, keys := range batch {
				if len(keys) > 0 {
					t.monolingual = append(t.monolingual, number(t.target, keys))
				}
			}
			return nil
		})
}

// Len returns the number of pairs.
func (t *Text) Len() int { return len(t.pairs) }

// Example returns the id of the i-th pair's example, and its source words.
func (t *Text) Example(i int) (id uint32, source []uint32) {
	return t.pairs[i].Example, t.pairs[i].Source.Words
}

// Select returns the text with only some of its pairs, and no monolingual lines.
func (t *Text) Select(keep func(i int) bool) *Text {
	selected := &Text{Languages: t.Languages, source: t.source, target: t.target, orderer: t.orderer}
	for i := range t.pairs {
		if keep(i) {
			selected.pairs = append(selected.pairs, t.pairs[i])
		}
	}
	return selected
}
