package main

import (
	"context"
	"path/filepath"
)

// compounds trains and tunes the phrase system with each way of splitting.
func (b *bench) compounds(ctx context.Context) error {
	methods := []string{"none", "eager", "frequency", "parallel", "pos"}
	thesis := []float64{30.5, 34.4, 34.2, 33.0, 32.6} // its table 4.3
	var s *trained
	outputs := make([]string, len(methods))
	for i, method := range methods {
		args := []string{"--set", "compounds=" + method}
		if method == "pos" {
			args = append(args, "--set", "tags="+filepath.Join(b.data, "ud-de", "de_gsd-ud-dev.conllu.gz"))
		}
		var err error
		if s, err = b.variant(ctx, multi30k(), args...); err != nil {
			return err
		}
		if outputs[i], err = b.output(ctx, s, method, "--engine", "phrase"); err != nil {
			return err
		}
	}
	ranked, err := b.rank(ctx, s, outputs...)
	if err != nil {
		return err
	}
	cells := [][]string{{"`compounds=`", "BLEU", "p against none", "the thesis, on noun phrases"}}
	for i, system := range ranked {
		cells = append(cells, []string{system.Name, plain.of(system.BLEU), pValue(system), plain.of(thesis[i])})
	}
	b.printTable("Splitting compounds, on Multi30k", cells)
	return nil
}
