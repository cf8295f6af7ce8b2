package model

import (
	"context"
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// A Layout is an aligned example as it was written, with the token that each of its words was
// read from. The parts of a split compound share one.
type Layout struct {
	bitext.Pair
	SourceTokens, TargetTokens []text.Token
}

// Layout returns the layout of an example, or false if it was not learned from.
func (m *Model) Layout(e *store.Example) (*Layout, bool) {
	place, ok := m.Corpus.Find(e.ID)
	if !ok {
		return nil, false
	}
	l := &Layout{TargetTokens: plain(m.Target, e.Target).Tokens}
	m.Corpus.Pair(place, &l.Pair)
	l.Pair = l.AsWritten()
	source := plain(m.Source, e.Source)
	for i, key := range m.Source.SourceKeys(source) {
		for range split(m.splitter, key) {
			l.SourceTokens = append(l.SourceTokens, source.Tokens[i])
		}
	}
	// The lengths differ only in a damaged store.
	return l, len(l.SourceTokens) == len(l.Source.Words) && len(l.TargetTokens) == len(l.Target.Words)
}

// SourceIndexes returns, for each source word, the index of its token in the example's plain source.
func (l *Layout) SourceIndexes(source text.Sentence) []int {
	indexes := make([]int, len(l.SourceTokens))
	for i, token := range l.SourceTokens {
		indexes[i], _ = slices.BinarySearchFunc(source.Tokens, token.Start, func(t text.Token, start int) int { return t.Start - start })
	}
	return indexes
}

// ParseEach hands take what parse makes of the examples, in their order and some at a time.
// It calls parse on all threads, and leaves out the examples for which that returns false.
func ParseEach[T any](ctx context.Context, threads int, examples iter.Seq2[store.Example, error], parse func(*store.Example) (T, bool), take func([]T)) error {
	const batchSize = 64
	work := func(_ int, batch []store.Example) (results []T, _ error) {
		for i := range batch {
			if result, ok := parse(&batch[i]); ok {
				results = append(results, result)
			}
		}
		return results, nil
	}
	return parallel.Ordered(ctx, threads, parallel.Batches(examples, batchSize), work, func(results []T, _ bool) error {
		take(results)
		return nil
	})
}

// InTarget returns the bytes of the target that translate some bytes of the source.
func (l *Layout) InTarget(marks []index.Range) []index.Range {
	return counterparts(marks, l.SourceTokens, l.TargetTokens, l.Linked)
}

// InSource returns the bytes of the source that some bytes of the target translate.
func (l *Layout) InSource(marks []index.Range) []index.Range {
	return counterparts(marks, l.TargetTokens, l.SourceTokens, func(j, i int) bool { return l.Linked(i, j) })
}

// counterparts joins neighbouring words into one range.
func counterparts(marks []index.Range, from, to []text.Token, linked func(from, to int) bool) (ranges []index.Range) {
	var marked []int
	for i, token := range from {
		if slices.ContainsFunc(marks, func(r index.Range) bool { return r.Start < token.End && token.Start < r.End }) {
			marked = append(marked, i)
		}
	}
	last := 0
	for j, token := range to {
		if !slices.ContainsFunc(marked, func(i int) bool { return linked(i, j) }) {
			continue
		}
		if n := len(ranges); n > 0 && (j == last+1 || token.Start < ranges[n-1].End) {
			ranges[n-1].End = token.End
		} else {
			ranges = append(ranges, index.Range{Start: token.Start, End: token.End})
		}
		last = j
	}
	return ranges
}

// Tokens returns the tokens on each side of a box, or false if it cuts a compound.
func (l *Layout) Tokens(b bitext.Box) (source, target []text.Token, whole bool) {
	cuts := func(i int) bool { return i > 0 && i < len(l.SourceTokens) && l.SourceTokens[i-1] == l.SourceTokens[i] }
	return slices.Compact(slices.Clone(l.SourceTokens[b.Start:b.End])), l.TargetTokens[b.TargetStart:b.TargetEnd], !cuts(b.Start) && !cuts(b.End)
}

// AlignUnseen returns the layout of an input with a translation from outside the memory, or
// false if the two could not be learned from. Its source words are the input's, its target
// words those of TargetWords, and its forms mark only literals. The model must be fresh from
// training, or from Reopen.
func (m *Model) AlignUnseen(in *Input, translation string) (*Layout, bool) {
	target := plain(m.Target, translation)
	if unfit(len(in.Tokens), len(target.Tokens)) != "" {
		return nil, false
	}
	l := &Layout{TargetTokens: target.Tokens}
	var p pair
	forms := formsOf(in.Text)
	for i, token := range in.Tokens {
		l.SourceTokens = append(l.SourceTokens, in.Text.Tokens[token])
		p.Source.Words, p.Source.Forms = append(p.Source.Words, in.Sentence.Words[i].ID), append(p.Source.Forms, forms[token]&bitext.Literal)
	}
	for _, form := range formsOf(target) {
		p.Target.Forms = append(p.Target.Forms, form&bitext.Literal)
	}
	p.Target.Words, p.twins = m.TargetWords(translation), pairLiterals(l.SourceTokens, l.TargetTokens)
	// The aligner links a new word by its spelling, so it must be able to look that up.
	extended := m.suffixes.Target.Extend()
	p.link(m.aligner.Align(align.Pair{Source: p.Source.Words, Target: number(extended, m.Target.TargetKeys(target))}, m.suffixes.Source, extended))
	l.Pair = p.Pair
	return l, true
}
