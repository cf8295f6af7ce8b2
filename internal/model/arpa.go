package model

import (
	"context"
	"io"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/text"
)

// WriteARPA writes the language model of the target words.
func (a *Aligned) WriteARPA(ctx context.Context, w io.Writer, threads int) error {
	words := a.base.suffixes.Target
	ngrams, err := a.estimate(ctx, a.targets(a.pairs), threads)
	if err != nil {
		return err
	}
	return ngrams.WriteARPA(w, func(id uint32) string { return text.Printable(words.Word(id)) })
}

// UseARPA has models built with a language model from a file in place of their own.
// A word is looked up as WriteARPA spells it, and failing that without its marks of
// spacing, as other tools have it.
func (a *Aligned) UseARPA(r io.Reader, name string) error {
	known := lm.NewVocabulary()
	ngrams, err := lm.ReadARPA(r, name, known.Add)
	if err != nil {
		return err
	}
	words := a.base.suffixes.Target
	symbols := make([]uint32, words.Len())
	for id := range symbols {
		key := words.Word(uint32(id))
		symbol, ok := known.ID(text.Printable(key))
		if !ok {
			bare, _, _ := text.SplitKey(key)
			symbol, _ = known.ID(bare)
		}
		symbols[id] = symbol
	}
	a.language = &decoder.Stream{Model: ngrams.Compile(), Symbols: symbols}
	return nil
}
