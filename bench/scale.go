package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/bench/internal/synthetic"
	"github.com/precedent-mt/precedent/internal/format"
)

const (
	growth        = 10
	syntheticSeed = 1
)

// A footprint is what an untuned store of one size costs on one thread.
type footprint struct {
	*trained
	translating      cost
	bleu, slowLookup float64
}

func (b *bench) scale(ctx context.Context) error {
	original, err := b.prepare(software())
	if err != nil {
		return err
	}
	grown, err := grow(original)
	if err != nil {
		return err
	}
	small, err := b.footprint(ctx, original)
	if err != nil {
		return err
	}
	large, err := b.footprint(ctx, grown)
	if err != nil {
		return err
	}
	cold, err := b.coldRows(ctx, large.trained, "lookup", under(300))
	if err != nil {
		return err
	}
	beside := func(figure string, u unit, goal target, large, small float64) row {
		return row{figure, large, u, goal, u.of(small) + " on software"}
	}
	b.printFigures("Ten times software (synthetic)", append([]row{
		beside("examples", whole, target{}, float64(large.Examples), float64(small.Examples)),
		beside("`import` and `train --no-tune`, CPU", seconds, target{}, large.total().CPU, small.total().CPU),
		{"the same, over software", large.total().CPU / small.total().CPU, times, atMost(12), ""},
		beside("the same, peak memory", megabytes, target{}, large.total().Peak, small.total().Peak),
		beside("translating the test set, CPU", seconds, target{}, large.translating.CPU, small.translating.CPU),
		{"the same, over software", large.translating.CPU / small.translating.CPU, times, atMost(1.5), ""},
		beside("the same, BLEU", plain, target{}, large.bleu, small.bleu),
		beside("look-up, 99th percentile", milliseconds, under(20), large.slowLookup, small.slowLookup),
	}, cold...), "Nine tenths of the large corpus are synthetic: the real pairs recombined, with words replaced and new ones coined as Heaps' law predicts.",
		"Its BLEU shows only that the real test set still translates. Both stores are untuned, and all runs on one thread.")
	return nil
}

func (b *bench) footprint(ctx context.Context, c *corpus) (f footprint, err error) {
	if f.trained, err = b.untuned(ctx, c, 1); err != nil {
		return f, err
	}
	var translations []string
	if translations, f.translating, err = b.translate(ctx, f.trained, 1); err != nil {
		return f, err
	}
	if f.bleu, err = c.bleu(ctx, translations); err != nil {
		return f, err
	}
	err = withMemory(f.path, func(memory *precedent.Memory) error {
		result, err := lookUpAll(ctx, memory, c.sources, precedent.LookupOptions{})
		if err == nil {
			f.slowLookup = percentile(result.latencies, 99)
		}
		return err
	})
	return f, err
}

// grow writes a synthetic training text, and returns a corpus that has it with the real
// test set. The files are gzipped if the real ones are, so that both cost alike to read.
func grow(c *corpus) (*corpus, error) {
	var columns [3][]string
	for i, path := range []string{c.train.source, c.train.target, c.train.origins} {
		var err error
		if columns[i], err = format.ReadLines(path, format.Options{}); err != nil {
			return nil, err
		}
		if err := format.SameLength(path, len(columns[i]), c.train.source, len(columns[0])); err != nil {
			return nil, err
		}
	}
	pairs := make([]synthetic.Pair, len(columns[0]))
	for i := range pairs {
		pairs[i] = synthetic.Pair{Source: columns[0][i], Target: columns[1][i], Origin: columns[2][i]}
	}
	grown := *c
	grown.dir += "-synthetic"
	if err := os.MkdirAll(grown.dir, 0o755); err != nil {
		return nil, err
	}
	var outputs [3]*format.Output
	for i, path := range []*string{&grown.train.source, &grown.train.target, &grown.train.origins} {
		*path = filepath.Join(grown.dir, "synthetic-"+filepath.Base(*path))
		var err error
		if outputs[i], err = format.Create(*path); err != nil {
			return nil, err
		}
		defer outputs[i].Close()
	}
	for pair := range synthetic.Grow(pairs, growth, syntheticSeed) {
		for i, line := range []string{pair.Source, pair.Target, pair.Origin} {
			if _, err := fmt.Fprintln(outputs[i], line); err != nil {
				return nil, err
			}
		}
	}
	return &grown, errors.Join(outputs[0].Commit(), outputs[1].Commit(), outputs[2].Commit())
}
