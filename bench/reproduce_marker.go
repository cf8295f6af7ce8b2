package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

func (b *bench) markerChunks(ctx context.Context) error {
	s, err := b.variant(ctx, tatoebaFrom("tr"), "--no-tune")
	if err != nil {
		return err
	}
	if s, err = b.withEngine(ctx, s, "marker"); err != nil {
		return err
	}
	systems, err := b.rank(ctx, s, "memory", "marker", "marker:templates=off")
	if err != nil {
		return err
	}
	chunks := systems[1]
	rows := []row{
		{figure: "`memory`, BLEU", value: systems[0].BLEU, unit: plain},
		{figure: "`marker`, BLEU", value: chunks.BLEU, unit: plain},
		{figure: "without templates, BLEU", value: systems[2].BLEU, unit: plain},
		{figure: "answered", value: 100 * chunks.Answered, unit: percent, target: atLeast(30)},
		{figure: "training and tuning, CPU time", value: s.Train.CPU, unit: seconds, target: under(60)},
	}
	lead := chunks.BLEU - systems[0].BLEU
	if on := chunks.OnAnswered; on != nil && on.Memory != nil {
		lead = on.BLEU - on.Memory.BLEU
	}
	b.printFigures("Marker chunks on "+s.name, append(rows, row{figure: "BLEU over `memory` where it answers", value: lead, unit: gain, target: above(0)}))
	return nil
}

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
func (b *bench) phoenix(from, to string) (c *corpus, err error) {
	c = &corpus{dataSet: dataSet{name: "phoenix-" + from + "-" + to, from: from, to: to, tokenized: true}}
	if c.dir = filepath.Join(b.dir, c.name); b.trial() {
		c.dir += fmt.Sprintf("-first-%d-%d", b.pairs, b.lines)
	}
	err = os.MkdirAll(c.dir, 0o755)
	fetch := func(split, language string, lines int) (path string) {
		name := split + "." + map[string]string{"gsg": "gloss", "de": "de"}[language]
		if err == nil {
			path, err = copyLines(filepath.Join(b.data, "signs", "phoenix2014T."+name), filepath.Join(c.dir, name), lines)
		}
		return path
	}
	c.train = files{source: fetch("train", from, b.pairs), target: fetch("train", to, b.pairs)}
	c.dev = files{source: fetch("dev", from, b.lines), target: fetch("dev", to, b.lines)}
	c.test = files{source: fetch("test", from, b.lines), target: fetch("test", to, b.lines)}
	if b.onDev {
		c.test = c.dev
	}
	return c, err
}
