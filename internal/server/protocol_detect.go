package server

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
)

// A language is told by the letters of a text: each of the store's languages has a model of
// letter trigrams, learned from its own examples, and Bayes' rule weighs them (Dunning 1994).
// Unlike his, the models back off to shorter histories, so that a memory of ten examples
// can stand beside one of a million.

const (
	// detectExamples is how many of each memory's newest examples are learned from. The
	// common trigrams have settled by then, and it takes some milliseconds.
	detectExamples = 1000
	// detectBytes is how much of a text is read. A paragraph leaves no doubt.
	detectBytes = 1024
	// backOff is how many observations the shorter history counts for.
	backOff = 10
	// strangeLetter is the chance of a letter before any has been seen: one in a large alphabet.
	strangeLetter = 1.0 / 5000
)

// A gram is a letter after up to two others. A place that is not used holds 0.
type gram [3]rune

// letterModel counts grams, and under the letter 0 their histories.
type letterModel map[gram]float64

// eachLetter visits the letters of a text's words, and a space after each word, with ever
// longer histories. Numbers, tags and placeholders belong to no language.
func eachLetter(raw string, visit func(grams [3]gram)) {
	for _, token := range text.NewTokenizer("", false).Split(raw[:min(len(raw), detectBytes)]).Tokens {
		if token.Kind != text.Word {
			continue
		}
		a, b := ' ', ' '
		for _, c := range token.Key + " " {
			visit([3]gram{{0, 0, c}, {0, b, c}, {a, b, c}})
			a, b = b, c
		}
	}
}

func (m letterModel) learn(raw string) {
	eachLetter(raw, func(grams [3]gram) {
		for _, g := range grams {
			m[g]++
			m[gram{g[0], g[1], 0}]++
		}
	})
}

func (m letterModel) logChance(raw string) (sum float64) {
	eachLetter(raw, func(grams [3]gram) {
		chance := strangeLetter
		for _, g := range grams {
			chance = (m[g] + float64(backOff*chance)) / (m[gram{g[0], g[1], 0}] + backOff)
		}
		sum += numeric.Log(chance)
	})
	return sum
}

// A guess is a language with its chance in percent, as LibreTranslate writes it.
type guess struct {
	Confidence int    `json:"confidence"`
	Language   string `json:"language"`
}

// A detector keeps its models until a memory changes in size.
type detector struct {
	mutex    sync.Mutex
	memories []precedent.MemoryInfo
	models   map[string]letterModel // by language; never changed once built
}

// guesses returns all of the store's languages, the likeliest for a text first.
func (d *detector) guesses(ctx context.Context, store *precedent.Store, raw string) ([]guess, error) {
	models, err := d.current(ctx, store)
	if err != nil {
		return nil, err
	}
	logs := map[string]float64{}
	for tag, model := range models {
		logs[tag] = model.logChance(raw)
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

func (d *detector) current(ctx context.Context, store *precedent.Store) (map[string]letterModel, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	info, err := store.Info()
	if err != nil || slices.Equal(info.Memories, d.memories) {
		return d.models, err
	}
	models := map[string]letterModel{}
	learn := func(tag, raw string) {
		if models[tag] == nil {
			models[tag] = letterModel{}
		}
		models[tag].learn(raw)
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
