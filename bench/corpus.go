package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/metric"
)

// A dataSet is a folder of the public data.
type dataSet struct {
	name, from, to string
	// references is how the names of the reference files end, if not in the language.
	references         string
	origins, tokenized bool
}

func multi30k() dataSet { return dataSet{name: "multi30k-de-en", from: "de", to: "en"} }
func tanaka() dataSet   { return dataSet{name: "tanaka-ja-en", from: "ja", to: "en", tokenized: true} }
func europarl() dataSet { return dataSet{name: "europarl-de-en", from: "de", to: "en", origins: true} }
func software() dataSet { return dataSet{name: "software-de-en", from: "en", to: "de", origins: true} }
func news() dataSet     { return dataSet{name: "news-de-en", from: "de", to: "en"} }
func tatoeba() dataSet  { return tatoebaFrom("de") }

func tatoebaFrom(language string) dataSet {
	return dataSet{name: "tatoeba-" + language + "-en", from: language, to: "en", references: "refs.jsonl"}
}

// between returns the set in another direction.
func (d dataSet) between(from, to string) dataSet {
	d.from, d.to, d.references = from, to, ""
	return d
}

// A corpus is a data set made ready in a folder of its own.
type corpus struct {
	dataSet
	dir              string
	train, dev, test files
	// sources and correct are the test set's sentences and references.
	sources []string
	correct [][]string
}

type files struct{ source, target, origins string }

// published returns the path of one of a set's files in the public data.
func (b *bench) published(set dataSet, split, ending string) string {
	return filepath.Join(b.data, set.name, split+"."+ending+".gz")
}

// prepare unpacks the development and test sets, and cuts all short for a trial. A whole
// training text is imported as it is published, gzipped.
func (b *bench) prepare(set dataSet) (*corpus, error) {
	return b.prepareFrom(set, func(split, ending string) string { return b.published(set, split, ending) })
}

// prepareFrom is prepare for a set whose files are where locate says.
func (b *bench) prepareFrom(set dataSet, locate func(split, ending string) string) (c *corpus, err error) {
	c = &corpus{dataSet: set, dir: filepath.Join(b.dir, set.name)}
	if direction := "-" + set.from + "-" + set.to; !strings.HasSuffix(set.name, direction) {
		c.dir += "-as" + direction
	}
	if b.trial() {
		c.dir += fmt.Sprintf("-first-%d-%d", b.pairs, b.lines)
	}
	if err := os.MkdirAll(c.dir, 0o755); err != nil {
		return nil, err
	}
	fetch := func(split, ending string, lines int) (path string) {
		path = locate(split, ending)
		if err == nil && (split != "train" || lines > 0) {
			path, err = copyLines(path, filepath.Join(c.dir, split+"."+ending), lines)
		}
		return path
	}
	references := cmp.Or(set.references, set.to)
	c.train = files{source: fetch("train", set.from, b.pairs), target: fetch("train", set.to, b.pairs)}
	if set.origins {
		c.train.origins = fetch("train", "origin", b.pairs)
	}
	c.dev = files{source: fetch("dev", set.from, b.lines), target: fetch("dev", references, b.lines)}
	c.test = files{source: fetch("test", set.from, b.lines), target: fetch("test", references, b.lines)}
	if err != nil {
		return nil, err
	}
	if b.onDev {
		c.test = c.dev
	}
	if c.sources, err = format.ReadLines(c.test.source, format.Options{}); err != nil {
		return nil, err
	}
	if c.correct, err = format.ReadReferences([]string{c.test.target}, format.Options{}); err != nil {
		return nil, err
	}
	return c, format.SameLength(c.test.source, len(c.sources), c.test.target, len(c.correct))
}

// trainingLines returns one language of a data set's training text, cut short for a trial.
func (b *bench) trainingLines(set dataSet, language string) ([]string, error) {
	lines, err := format.ReadLines(b.published(set, "train", language), format.Options{})
	if b.pairs > 0 {
		lines = lines[:min(len(lines), b.pairs)]
	}
	return lines, err
}

// trainingSides returns both languages of it.
func (b *bench) trainingSides(set dataSet) (sides [2][]string, err error) {
	if sides[0], err = b.trainingLines(set, set.from); err == nil {
		sides[1], err = b.trainingLines(set, set.to)
	}
	return sides, err
}

// copyLines copies the first n lines of a file, or all for 0, and returns the copy's path.
func copyLines(from, to string, n int) (string, error) {
	var lines []string
	for line, err := range format.Lines(from, format.Options{}) {
		if err != nil {
			return "", err
		}
		if lines = append(lines, line); len(lines) == n {
			break
		}
	}
	return to, writeLines(to, lines)
}

// writeLines puts the file in place by a rename, so that runs can share a work folder. A name
// that ends in .gz is compressed.
func writeLines(path string, lines []string) error {
	output, err := format.Create(path)
	if err != nil {
		return err
	}
	defer output.Close()
	if _, err := fmt.Fprintln(output, strings.Join(lines, "\n")); err != nil {
		return err
	}
	return output.Commit()
}

// bleu scores translations of the test set as the peers' were scored: lower-cased.
func (c *corpus) bleu(ctx context.Context, translations []string) (float64, error) {
	references, err := metric.NewReferences(ctx, c.correct, metric.Options{Lowercase: true, Tokenized: c.tokenized})
	if err != nil {
		return 0, err
	}
	stats, err := references.Compare(ctx, translations)
	return metric.Sum(stats).Score(metric.BLEU), err
}
