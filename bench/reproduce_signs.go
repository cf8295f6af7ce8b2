package main

import (
	"context"
	"path/filepath"
)

// signsSection translates PHOENIX in one direction. The hybrid is tuned in full only where it has a target.
func signsSection(name, from, to string, hybrid target) section {
	return section{name, func(b *bench, ctx context.Context) error {
		c, err := b.phoenix(from, to)
		if err != nil {
			return err
		}
		engines, tuning := []string{"memory", "marker"}, []string{"--no-tune"}
		if hybrid != (target{}) {
			engines, tuning = append(engines, "hybrid"), nil
		}
		s := &trained{corpus: c, path: filepath.Join(c.dir, "signs.db")}
		if err := b.makeOnce(s, func() error {
			if err := b.importExamples(ctx, s, 0); err != nil {
				return err
			}
			return b.trainOnDev(ctx, s, tuning)
		}); err != nil {
			return err
		}
		if s, err = b.withEngine(ctx, s, "marker"); err != nil {
			return err
		}
		systems, err := b.rank(ctx, s, engines...)
		if err != nil {
			return err
		}
		memory, chunks := systems[0], systems[1]
		rows := []row{
			{figure: "`memory`, BLEU", value: memory.BLEU, unit: plain},
			{figure: "`marker`, BLEU", value: chunks.BLEU, unit: plain, target: above(memory.BLEU)},
			{figure: "p", value: *chunks.PValue, unit: chance},
		}
		for _, other := range systems[2:] {
			rows = append(rows, row{figure: "`hybrid`, BLEU", value: other.BLEU, unit: plain, target: hybrid})
		}
		b.printFigures("PHOENIX, "+from+" to "+to, rows)
		return nil
	}}
}

// phoenix is prepare for the weather forecasts in German Sign Language, whose files are named otherwise.
func (b *bench) phoenix(from, to string) (*corpus, error) {
	endings := map[string]string{"gsg": "gloss", "de": "de"}
	return b.prepareFrom(dataSet{name: "phoenix-" + from + "-" + to, from: from, to: to, tokenized: true}, func(split, language string) string {
		return filepath.Join(b.data, "signs", "phoenix2014T."+split+"."+endings[language])
	})
}
