package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

const tmxBytes = 2 << 30

// tmx imports a large translation memory into a new store.
func (b *bench) tmx(ctx context.Context) error {
	c, err := b.prepare(software())
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp(b.dir, "tmx-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "large.tmx")
	units, size, err := b.writeTMX(ctx, c, path)
	if err != nil {
		return err
	}
	printed, spent, err := b.precedent(ctx, "import", "--db", filepath.Join(dir, "store"), "--json", path)
	if err != nil {
		return err
	}
	var report precedent.ImportReport
	if err := json.Unmarshal(printed, &report); err != nil {
		return err
	}
	b.printFigures("A large TMX file (synthetic)", []row{
		{"file", float64(size) / megabyte, megabytes, target{}, ""},
		{"units", float64(units), whole, target{}, ""},
		{"examples added", float64(report.Added), whole, target{}, ""},
		{"`import`, CPU", spent.CPU, seconds, target{}, ""},
		{"the same, wall", spent.Wall, seconds, target{}, ""},
		{"units a second of CPU", float64(units) / spent.CPU, whole, atLeast(30_000), ""},
		{"peak memory", spent.Peak, megabytes, under(1024), ""},
	}, "Each unit joins two software pairs drawn at random, and has authors, dates and a property. Every fifth has inline codes.")
	return nil
}

// writeTMX makes a file of tmxBytes, or in a trial of as many units as there are pairs.
func (b *bench) writeTMX(ctx context.Context, c *corpus, path string) (units int, size int64, err error) {
	sources, sourceErr := format.ReadLines(c.train.source, format.Options{})
	targets, targetErr := format.ReadLines(c.train.target, format.Options{})
	if err := errors.Join(sourceErr, targetErr, format.SameLength(c.train.source, len(sources), c.train.target, len(targets))); err != nil {
		return 0, 0, err
	}
	output, err := format.Create(path)
	if err != nil {
		return 0, 0, err
	}
	defer output.Close()
	tmx, _ := format.Named("tmx")
	counted := &countingWriter{w: output}
	writer, random := tmx.NewWriter(counted, "en", "de"), rand.New(rand.NewPCG(syntheticSeed, 0))
	bold := []format.Code{{Tag: "<g1>", Data: "<b>", Type: "bold"}, {Tag: "</g1>", Data: "</b>"}}
	for ; counted.n < tmxBytes && (b.pairs == 0 || units < b.pairs); units++ {
		date := time.Date(2020, 1, 1, 0, units, 0, 0, time.UTC)
		r := format.Record{CreatedBy: "anna", ChangedBy: "ben", Created: date, Date: date, Properties: []format.Property{{Name: "x-project", Value: fmt.Sprint(units / 1000)}}}
		layout, i, j := "%s %s", random.IntN(len(sources)), random.IntN(len(sources))
		if units%5 == 0 {
			layout, r.SourceCodes, r.TargetCodes = "<g1>%s</g1> %s", bold, bold
		}
		r.Source, r.Target = fmt.Sprintf(layout, sources[i], sources[j]), fmt.Sprintf(layout, targets[i], targets[j])
		if err := errors.Join(writer.Write(r), ctx.Err()); err != nil {
			return 0, 0, err
		}
	}
	if err := writer.Close(); err != nil {
		return 0, 0, err
	}
	return units, counted.n, output.Commit()
}

type countingWriter struct {
	w io.Writer
	n int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.n += int64(n)
	return n, err
}
