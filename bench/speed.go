package main

import (
	"context"
	"fmt"
	"os"

	"github.com/precedent-mt/precedent/internal/compare/chart"
)

// A curve is one decoder's points, the quickest first.
type curve struct {
	name   string
	points []point
}

func (b *bench) speed(ctx context.Context) error {
	s, err := b.tuned(ctx, europarl())
	if err != nil {
		return err
	}
	moses2, note, err := b.moses2Curve(ctx, s.corpus)
	if err != nil {
		return err
	}
	var rows []row
	var curves []curve
	for _, engine := range []struct {
		name    string
		speedUp float64
	}{{"phrase", 4}, {"hybrid", 2}} {
		c, figures, err := b.speedOf(ctx, s, engine.name, engine.speedUp, moses2[len(moses2)-1])
		if err != nil {
			return err
		}
		rows, curves = append(rows, figures...), append(curves, c)
	}
	for _, p := range moses2 {
		figure := fmt.Sprintf("`phrase`, best BLEU within moses2's %s at limit %s", seconds.of(p.CPU), p.setting)
		rows = append(rows, row{figure, curves[0].bestWithin(p.CPU), plain, above(p.bleu), "moses2 " + plain.of(p.bleu)})
	}
	b.printFigures("Translating the Europarl test set", rows, "Each figure is for the whole process, loading included; moses2 is at limit 400 unless stated.", note, s.note)
	return b.showCurves(append(curves, curve{"moses2", moses2}))
}

// speedOf measures an engine at each effort on one thread, and at the default on two.
func (b *bench) speedOf(ctx context.Context, s *trained, engine string, speedUp float64, moses2 point) (curve, []row, error) {
	c := curve{name: engine}
	var normal point
	var expected []string
	for _, effort := range []string{"fast", "normal", "best"} {
		translations, spent, err := b.translate(ctx, s, 1, "--engine", engine, "--effort", effort)
		if err != nil {
			return c, nil, err
		}
		p := point{setting: effort, cost: spent}
		if p.bleu, err = s.bleu(ctx, translations); err != nil {
			return c, nil, err
		}
		if c.points = append(c.points, p); effort == "normal" {
			normal, expected = p, translations
		}
	}
	translations, two, err := b.translate(ctx, s, 2, "--engine", engine)
	name, peerMemory := "`"+engine+"`, ", "moses2 "+megabytes.of(moses2.Peak)
	return c, []row{
		{name + "CPU, 1 thread", normal.CPU, seconds, target{}, "moses2 " + seconds.of(moses2.CPU)},
		{name + "speed over moses2", moses2.CPU / normal.CPU, times, atLeast(speedUp), ""},
		{name + "BLEU", normal.bleu, plain, atLeast(moses2.bleu), "moses2 " + plain.of(moses2.bleu)},
		{name + "peak memory, 1 thread", normal.Peak, megabytes, under(300), peerMemory},
		{name + "peak memory, 2 threads", two.Peak, megabytes, under(300), ""},
		{name + "2 threads over 1, by the clock", normal.Wall / two.Wall, times, atLeast(1.8), ""},
		{name + "lines that differ on 2 threads", differing(expected, translations), whole, atMost(0), ""},
	}, err
}

// bestWithin returns the highest BLEU reached in some CPU time, or 0 if none was.
func (c curve) bestWithin(cpu float64) (best float64) {
	for _, p := range c.points {
		if p.CPU <= cpu {
			best = max(best, p.bleu)
		}
	}
	return best
}

func (b *bench) showCurves(curves []curve) error {
	const title = "BLEU against time on the Europarl test set"
	cells := [][]string{{"decoder", "effort or pop limit", "CPU, 1 thread", "BLEU"}}
	plot := chart.Lines{Title: title, X: "CPU seconds, whole process, one thread", Y: "BLEU", Logarithmic: true}
	for _, c := range curves {
		series := chart.Series{Name: c.name}
		for _, p := range c.points {
			const shortest = 0.001 // a time of 0 has no place on the axis
			cells = append(cells, []string{c.name, p.setting, seconds.of(p.CPU), plain.of(p.bleu)})
			series.Points = append(series.Points, chart.Point{X: max(p.CPU, shortest), Y: p.bleu})
		}
		plot.Series = append(plot.Series, series)
	}
	b.printTable(title, cells)
	if b.plot == "" {
		return nil
	}
	svg, err := plot.SVG()
	if err != nil {
		return err
	}
	return os.WriteFile(b.plot, []byte(svg), 0o644)
}
