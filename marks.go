package precedent

import (
	"slices"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// A Mark shows where in an example a span is found.
type Mark struct {
	Example uint32 `json:"example"`
	// Source has the words of the example that answer to the span's source, and Target
	// those that answer to its text.
	Source []Range `json:"source"`
	Target []Range `json:"target"`
}

// A splitExample is an example in words. Its layout is nil if it is not aligned.
type splitExample struct {
	source, target []text.Token
	layout         *model.Layout
}

// mark fills in the marks and analogies of a translation's spans. Engines keep only the
// ids of their examples, which keeps the search small, so the places are found again here.
func (l *loadedMemory) mark(t *Translation) error {
	trained, err := l.modelIfTrained()
	if err != nil {
		return err
	}
	examples := make(map[uint32]splitExample, len(t.Examples))
	for _, example := range t.Examples {
		e := splitExample{source: l.source.Split(example.Source).Tokens, target: l.target.Split(example.Target).Tokens}
		if trained != nil {
			if layout, ok := trained.Layout((*store.Example)(&example)); ok {
				e.layout = layout
			}
		}
		examples[example.ID] = e
	}
	input, output := l.source.Split(t.Input).Tokens, l.target.Split(t.Text).Tokens
	for i := range t.Spans {
		span := &t.Spans[i]
		source := tokensWithin(input, index.Range{Start: span.SourceStart, End: span.SourceEnd})
		target := tokensWithin(output, index.Range{Start: span.Start, End: span.End})
		for _, id := range span.Examples {
			inSource, inTarget := examples[id].find(source, target)
			span.Marks = append(span.Marks, Mark{id, append([]Range{}, ranges(inSource)...), append([]Range{}, ranges(inTarget)...)})
		}
		// More examples are a chain of equations, and three may have lent only a word each.
		if ids := span.Examples; t.Engine == "analogy" && len(ids) == 3 &&
			slices.Equal(sortedKeys(examples[ids[0]].source, source), sortedKeys(examples[ids[1]].source, examples[ids[2]].source)) {
			span.Analogy = ids
		}
	}
	return nil
}

// find returns the places of a span's two sides. Of several, it takes a pair that the
// alignment links. A side that the example does not have as one run of words, such as a
// part of a compound, gets the words that it shares, or else those that are aligned.
func (e splitExample) find(source, target []text.Token) (inSource, inTarget []index.Range) {
	sources, targets := runsOf(source, e.source), runsOf(target, e.target)
	for _, s := range sources {
		for _, t := range targets {
			if e.layout == nil || slices.ContainsFunc(e.layout.InTarget([]index.Range{s}), func(r index.Range) bool { return overlap(r, t) }) {
				return []index.Range{s}, []index.Range{t}
			}
		}
	}
	inSource, inTarget = sources[:min(1, len(sources))], targets[:min(1, len(targets))]
	if len(inSource) == 0 {
		inSource = sharedWords(source, e.source)
	}
	if len(inTarget) == 0 {
		inTarget = sharedWords(target, e.target)
	}
	switch {
	case e.layout == nil:
	case len(inSource) == 0:
		inSource = e.layout.InSource(inTarget)
	case len(inTarget) == 0:
		inTarget = e.layout.InTarget(inSource)
	}
	return inSource, inTarget
}

func overlap(a, b index.Range) bool { return a.Start < b.End && b.Start < a.End }

func sameKey(a, b text.Token) bool { return a.Key == b.Key }

func tokensWithin(tokens []text.Token, r index.Range) (within []text.Token) {
	for _, token := range tokens {
		if overlap(r, index.Range{Start: token.Start, End: token.End}) {
			within = append(within, token)
		}
	}
	return within
}

func runsOf(words, in []text.Token) (runs []index.Range) {
	for i := 0; len(words) > 0 && i+len(words) <= len(in); i++ {
		if run := in[i : i+len(words)]; slices.EqualFunc(run, words, sameKey) {
			runs = append(runs, index.Range{Start: run[0].Start, End: run[len(run)-1].End})
		}
	}
	return runs
}

// sharedWords joins neighbouring words into one range.
func sharedWords(words, in []text.Token) (shared []index.Range) {
	joined := false
	for _, token := range in {
		has := slices.ContainsFunc(words, func(word text.Token) bool { return sameKey(word, token) })
		if has && joined {
			shared[len(shared)-1].End = token.End
		} else if has {
			shared = append(shared, index.Range{Start: token.Start, End: token.End})
		}
		joined = has
	}
	return shared
}

func sortedKeys(a, b []text.Token) []string {
	keys := convertAll(slices.Concat(a, b), func(token text.Token) string { return token.Key })
	slices.Sort(keys)
	return keys
}
