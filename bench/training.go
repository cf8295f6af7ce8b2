package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

func (b *bench) training(ctx context.Context) error {
	tuned, err := b.tuned(ctx, europarl())
	if err != nil {
		return err
	}
	var stores [2]*trained
	var translations [2][]string
	for i := range stores {
		if stores[i], err = b.untuned(ctx, tuned.corpus, i+1); err != nil {
			return err
		}
		if translations[i], _, err = b.translate(ctx, stores[i], 0, "--engine", "phrase", "--effort", "fast"); err != nil {
			return err
		}
	}
	both, training, err := b.twoThreadGain(ctx, tuned.corpus)
	if err != nil {
		return err
	}
	size, err := diskSize(tuned.path)
	if err != nil {
		return err
	}
	caches, err := diskSize(filepath.Join(tuned.path, "cache"))
	if err != nil {
		return err
	}
	pace, err := b.yardstick(ctx)
	if err != nil {
		return err
	}
	one, two, tuning := stores[0].total(), stores[1].total(), tuned.Train.CPU-stores[1].Train.CPU
	peerTraining, peerTuning := mosesTraining*pace.factor, mosesTuning*pace.factor
	b.printFigures("Training on Europarl", []row{
		{figure: "`import`, CPU, 1 thread", value: stores[0].Import.CPU, unit: seconds},
		{figure: "`train --no-tune`, CPU, 1 thread", value: stores[0].Train.CPU, unit: seconds},
		{"both, CPU, 1 thread", one.CPU, seconds, target{}, "Moses " + seconds.of(peerTraining)},
		{"both, speed over Moses", peerTraining / one.CPU, times, atLeast(6), ""},
		{"both, peak memory, 1 thread", one.Peak, megabytes, under(1024), ""},
		{figure: "both, CPU, 2 threads", value: two.CPU, unit: seconds},
		{"both, peak memory, 2 threads", two.Peak, megabytes, under(1024), ""},
		{"both, 2 threads over 1, by the clock", both, times, atLeast(1.8), ""},
		{"`train --no-tune`, 2 threads over 1, by the clock", training, times, atLeast(1.8), ""},
		{"translations that differ between the two stores", differing(translations[0], translations[1]), whole, atMost(0), ""},
		{"tuning, CPU", tuning, seconds, target{}, "Moses " + seconds.of(peerTuning)},
		{"tuning, speed over Moses", peerTuning / tuning, times, atLeast(5), ""},
		{"tuned `train`, peak memory", tuned.Train.Peak, megabytes, under(1024), ""},
		{"tuned store on disk", size, megabytes, atMost(mosesDisk / 2.0), "Moses " + megabytes.of(mosesDisk)},
		{figure: "of that, caches that are rebuilt on demand", value: caches, unit: megabytes},
	}, "Tuning is the CPU time that a tuned `train` takes beyond an untuned one, both on 2 threads. The gains from 2 threads are medians of five pairs of runs.", pace.note, tuned.note)
	return nil
}

// twoThreadGain returns how many times as fast two threads are as one, in importing and training
// and in training alone. Each is a median, since one pair of runs can be a fifth off.
func (b *bench) twoThreadGain(ctx context.Context, c *corpus) (both, training float64, err error) {
	const rounds = 5
	var boths, trainings []float64
	for range rounds {
		var made [2]record
		for i := range made {
			s := &trained{corpus: c, path: filepath.Join(c.dir, "threads.db")}
			if err := errors.Join(b.importAndTrain(ctx, s, i+1, false), os.RemoveAll(s.path)); err != nil {
				return 0, 0, err
			}
			made[i] = s.record
		}
		boths = append(boths, made[0].total().Wall/made[1].total().Wall)
		trainings = append(trainings, made[0].Train.Wall/made[1].Train.Wall)
	}
	return percentile(boths, 50), percentile(trainings, 50), nil
}
