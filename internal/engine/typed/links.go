package typed

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// countLinks aligns the symbols of the examples, and counts as [bitext.Corpus.Links] does.
func (m *Model) countLinks(ctx context.Context, examples []example, threads int) (map[[2]uint32]uint32, error) {
	var pairs []align.Pair
	for _, e := range examples {
		if max(len(e.sides[source]), len(e.sides[target])) <= bitext.MaxWords {
			pairs = append(pairs, align.Pair{Source: e.sides[source], Target: e.sides[target]})
		}
	}
	_, links, err := align.Train(ctx, pairs, m.Source.symbols, m.Target.symbols, align.Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	counts := map[[2]uint32]uint32{}
	count := func(source, target uint32) {
		counts[[2]uint32{source, target}]++
		counts[[2]uint32{source, bitext.AnyWord}]++
		counts[[2]uint32{bitext.AnyWord, target}]++
	}
	for i := range links {
		var linked [2][bitext.MaxWords]bool
		for _, link := range links[i] {
			linked[source][link.Source], linked[target][link.Target] = true, true
			count(pairs[i].Source[link.Source], pairs[i].Target[link.Target])
		}
		for at, symbol := range pairs[i].Source {
			if !linked[source][at] {
				count(symbol, bitext.NoWord)
			}
		}
		for at, symbol := range pairs[i].Target {
			if !linked[target][at] {
				count(bitext.NoWord, symbol)
			}
		}
	}
	return counts, nil
}
