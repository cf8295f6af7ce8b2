package main

import (
	"context"
	"fmt"
	"time"

	"github.com/precedent-mt/precedent"
)

// threshold is the least match score in all look-ups.
const threshold = 70

// A batch is the result of looking up some queries, one after the other.
type batch struct {
	rate      float64   // queries for each second of CPU time
	latencies []float64 // in milliseconds, by the clock
	answers   []string  // the ids and scores of each query's matches
	matched   float64   // the percentage that have any
}

// lookUpAll looks up the top 5 of each query, once. Only loading is done beforehand, so
// the first touch of each page of the index counts.
func lookUpAll(ctx context.Context, memory *precedent.Memory, queries []string, o precedent.LookupOptions) (result batch, err error) {
	o.Top, o.MinScore = 5, threshold
	if _, err := memory.Lookup(queries[0], o); err != nil {
		return result, err
	}
	found := make([][]precedent.Match, len(queries))
	before := ownCPU()
	for i, query := range queries {
		start := time.Now()
		if found[i], err = memory.Lookup(query, o); err != nil {
			return result, err
		}
		result.latencies = append(result.latencies, millisecondsSince(start))
		if ctx.Err() != nil {
			return result, ctx.Err()
		}
	}
	result.rate = float64(len(queries)) / (ownCPU() - before).Seconds()
	for _, matches := range found {
		answer := ""
		for _, match := range matches {
			answer += fmt.Sprintln(match.ID, match.Score)
		}
		if result.answers = append(result.answers, answer); answer != "" {
			result.matched += 100 / float64(len(queries))
		}
	}
	return result, nil
}

// besideScan looks the queries up by the method of the options, and then by scan.
func besideScan(ctx context.Context, memory *precedent.Memory, queries []string, o precedent.LookupOptions) (quick, scan batch, err error) {
	if quick, err = lookUpAll(ctx, memory, queries, o); err == nil {
		o.Method = "scan"
		scan, err = lookUpAll(ctx, memory, queries, o)
	}
	return quick, scan, err
}

func (b *bench) lookup(ctx context.Context) error {
	s, err := b.tuned(ctx, software())
	if err != nil {
		return err
	}
	var quick, scan batch
	err = withMemory(s.path, func(memory *precedent.Memory) (err error) {
		quick, scan, err = besideScan(ctx, memory, s.sources, precedent.LookupOptions{})
		return err
	})
	if err != nil {
		return err
	}
	pace, err := b.yardstick(ctx)
	if err != nil {
		return err
	}
	defaults, exhaustive, source := fuzzyMatchDefaults/pace.factor, fuzzyMatchExhaustive/pace.factor, "fuzzy-match's figures are the recorded ones."
	// A pass takes a tenth of a second, which one busy neighbour can double.
	const rounds = 7
	var ours, theirs []float64
	for range rounds {
		err := withMemory(s.path, func(memory *precedent.Memory) error {
			again, err := lookUpAll(ctx, memory, s.sources, precedent.LookupOptions{})
			ours = append(ours, again.rate)
			return err
		})
		if b.fuzzyMatch != "" && err == nil {
			defaults, err = b.fuzzyMatchRate(ctx, s.corpus)
			source = "fuzzy-match's defaults were measured in turn with ours, less the time of loading; its exhaustive mode is as recorded."
		}
		if err != nil {
			return err
		}
		theirs = append(theirs, defaults)
	}
	quick.rate, defaults = percentile(ours, 50), percentile(theirs, 50)
	rows := []row{
		{figure: "queries a second", value: quick.rate, unit: whole},
		{"speed over fuzzy-match's defaults", quick.rate / defaults, times, atLeast(3), whole.of(defaults) + " queries a second"},
		{"speed over its exhaustive mode", quick.rate / exhaustive, times, atLeast(1), whole.of(exhaustive) + " queries a second"},
		{figure: "median", value: percentile(quick.latencies, 50), unit: milliseconds},
		{"99th percentile", percentile(quick.latencies, 99), milliseconds, under(2), ""},
		{figure: "queries with a match", value: quick.matched, unit: percent},
		{"queries whose matches differ from those of `scan`", differing(quick.answers, scan.answers), whole, atMost(0), ""},
		{figure: "queries a second by `scan`", value: scan.rate, unit: whole},
	}
	for _, command := range []struct {
		name  string
		limit float64
	}{{"lookup", 100}, {"translate", 300}} {
		cold, err := b.coldRows(ctx, s, command.name, under(command.limit))
		if err != nil {
			return err
		}
		rows = append(rows, cold...)
	}
	b.printFigures("Look-up on software, top 5 at 70", rows,
		"Queries run in process, through the public API, on one thread; the rate is the median of seven passes, each on a store newly opened. A cold figure is the median of new processes that each answer one sentence, with the files in the system's cache.",
		source, pace.note, s.note)
	return nil
}

func (b *bench) coldRows(ctx context.Context, s *trained, command string, limit target) ([]row, error) {
	cpu, wall, err := b.cold(ctx, s, command)
	return []row{
		{"cold `" + command + "`, CPU", cpu, milliseconds, limit, ""},
		{"cold `" + command + "`, by the clock", wall, milliseconds, limit, ""},
	}, err
}
