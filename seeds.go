package precedent

import (
	"iter"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// matchSeeds checks that each system has a seed for every line. It reads the lines to their
// end, since one seed too few would set all later ones against the wrong lines.
func (o TranslateOptions) matchSeeds(lines iter.Seq2[string, error]) (iter.Seq2[string, error], error) {
	if len(o.Seeds) == 0 {
		return lines, nil
	}
	var all []string
	for line, err := range lines {
		if err != nil {
			return nil, err
		}
		all = append(all, line)
	}
	for _, system := range slices.Sorted(maps.Keys(o.Seeds)) {
		if err := format.SameLength("the input", len(all), system, len(o.Seeds[system])); err != nil {
			return nil, err
		}
	}
	return parallel.Items(all), nil
}

func (o TranslateOptions) seedsOf(line int) (seeds []engine.OutsideSeed) {
	for _, system := range slices.Sorted(maps.Keys(o.Seeds)) {
		seeds = append(seeds, engine.OutsideSeed{System: system, Text: o.Seeds[system][line]})
	}
	return seeds
}
