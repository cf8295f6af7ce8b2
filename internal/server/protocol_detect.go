package server

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/langid"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// detectExamples is how many of each memory's newest examples its languages are learned
// from. The common trigrams have settled by then, and it takes some milliseconds.
const detectExamples = 1000

// A guess is a language with its chance in percent, as LibreTranslate writes it.
type guess struct {
	Confidence int    `json:"confidence"`
	Language   string `json:"language"`
}

// A detector keeps its models until a memory changes in size.
type detector struct {
	mutex    sync.Mutex
	memories []precedent.MemoryInfo
	models   map[string]langid.Model // by language; never changed once built
}

// guesses returns all of the store's languages, the likeliest for a text first.
func (d *detector) guesses(ctx context.Context, store *precedent.Store, raw string) ([]guess, error) {
	models, err := d.current(ctx, store)
	if err != nil {
		return nil, err
	}
	logs := map[string]float64{}
	for tag, model := range models {
		logs[tag] = model.LogChance(raw)
	}
	tags := slices.SortedFunc(maps.Keys(logs), func(a, b string) int { return cmp.Or(cmp.Compare(logs[b], logs[a]), cmp.Compare(a, b)) })
	odds := func(tag string) float64 { return numeric.Exp(logs[tag] - logs[tags[0]]) }
	total := 0.0
	for _, tag := range tags {
		total += odds(tag)
	}
	guesses := make([]guess, len(tags))
	for i, tag := range tags {
		guesses[i] = guess{int(100*odds(tag)/total + 0.5), tag}
	}
	return guesses, nil
}

func (d *detector) current(ctx context.Context, store *precedent.Store) (map[string]langid.Model, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	info, err := store.Info()
	if err != nil || slices.Equal(info.Memories, d.memories) {
		return d.models, err
	}
	models := map[string]langid.Model{}
	learn := func(tag, raw string) {
		if models[tag] == nil {
			models[tag] = langid.Model{}
		}
		models[tag].Learn(raw)
	}
	for _, m := range info.Memories {
		memory, err := store.Memory(m.From, m.To)
		if err != nil {
			return nil, err
		}
		examples, err := memory.List(ctx, precedent.ListOptions{Top: detectExamples})
		if err != nil {
			return nil, err
		}
		for _, example := range examples {
			learn(m.From, example.Source)
			learn(m.To, example.Target)
		}
	}
	d.memories, d.models = info.Memories, models
	return models, nil
}
