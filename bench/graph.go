package main

import (
	"context"
	"fmt"

	"github.com/precedent-mt/precedent"
)

// graph measures semantic look-up on the whole of Tatoeba, and on smaller beginnings of
// it. The set is shuffled, so these are random subsets.
func (b *bench) graph(ctx context.Context) error {
	full, err := b.tuned(ctx, tatoeba())
	if err != nil {
		return err
	}
	var rows []row
	for _, divisor := range []int{16, 4, 1} {
		s := full
		if divisor > 1 {
			if s, err = b.beginning(ctx, full, divisor); err != nil {
				return err
			}
		}
		var graph, scan batch
		err = withMemory(s.path, func(memory *precedent.Memory) (err error) {
			graph, scan, err = besideScan(ctx, memory, s.sources, precedent.LookupOptions{Measure: "semantic", Method: "graph"})
			return err
		})
		if err != nil {
			return err
		}
		size := fmt.Sprintf("%d examples: ", s.Examples)
		rows = append(rows,
			row{size + "CPU for a query", 1000 / graph.rate, milliseconds, target{}, "`scan` " + milliseconds.of(1000/scan.rate)},
			row{size + "speed over `scan`", graph.rate / scan.rate, times, target{}, ""},
			row{size + "queries whose matches differ", differing(graph.answers, scan.answers), whole, atMost(0), ""},
		)
	}
	b.printFigures("Graph retrieval on tatoeba-de-en, top 5 at 70", rows, "The paper's baseline, pruned dynamic programming, is measured by `go test -bench Graph ./retrieve`.", full.note)
	return nil
}

// beginning returns an untuned store of the first 1/divisor of a store's training text.
func (b *bench) beginning(ctx context.Context, s *trained, divisor int) (*trained, error) {
	shorter := *b
	shorter.pairs = max(1, s.Examples/divisor)
	c, err := shorter.prepare(s.dataSet)
	if err != nil {
		return nil, err
	}
	return b.untuned(ctx, c, 2)
}
