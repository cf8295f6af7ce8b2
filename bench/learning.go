package main

import (
	"context"
	"os"
	"time"

	"github.com/precedent-mt/precedent"
)

// A pass is the test set translated one sentence at a time, as in an editor.
type pass struct {
	translations []string
	// adding has the milliseconds of each Add, and usable those from the start of an Add,
	// if there was one, to the end of the next translation.
	adding, usable []float64
}

func (b *bench) learning(ctx context.Context) error {
	s, err := b.tuned(ctx, software())
	if err != nil {
		return err
	}
	scratch, err := b.scratchCopy(ctx, s, "learning")
	defer os.RemoveAll(scratch)
	if err != nil {
		return err
	}
	var fixed, learning pass
	err = withMemory(scratch, func(memory *precedent.Memory) (err error) {
		if fixed, err = translateEach(ctx, memory, s.corpus, false); err == nil {
			learning, err = translateEach(ctx, memory, s.corpus, true)
		}
		return err
	})
	if err != nil {
		return err
	}
	before, err := s.bleu(ctx, fixed.translations)
	if err != nil {
		return err
	}
	after, err := s.bleu(ctx, learning.translations)
	if err != nil {
		return err
	}
	b.printFigures("Learning at once, on software", []row{
		{"`Add` and the next translation, median", percentile(learning.usable, 50), milliseconds, under(20), ""},
		{figure: "the same, 99th percentile", value: percentile(learning.usable, 99), unit: milliseconds},
		{figure: "`Add` alone, median", value: percentile(learning.adding, 50), unit: milliseconds},
		{figure: "a translation with no `Add` before it, median", value: percentile(fixed.usable, 50), unit: milliseconds},
		{figure: "BLEU with nothing added", value: before, unit: plain},
		{figure: "BLEU with each reference added after its translation", value: after, unit: plain},
	}, "In one process, through the public API, with `hybrid` on one thread. Times are by the clock and include the write to disk. Each sentence is translated without the ones before it as context.", s.note)
	return nil
}

func translateEach(ctx context.Context, memory *precedent.Memory, c *corpus, learn bool) (p pass, err error) {
	start := time.Now()
	for i, source := range c.sources {
		translation, err := memory.Translate(ctx, source, precedent.TranslateOptions{TextOnly: true})
		if err != nil {
			return p, err
		}
		p.translations, p.usable = append(p.translations, translation.Text), append(p.usable, millisecondsSince(start))
		if start = time.Now(); learn {
			if _, err := memory.Add(ctx, precedent.Example{Source: source, Target: c.correct[i][0], Origin: "test"}); err != nil {
				return p, err
			}
			p.adding = append(p.adding, millisecondsSince(start))
		}
	}
	return p, nil
}
