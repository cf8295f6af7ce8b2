package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus/similarity"
	"github.com/precedent-mt/precedent/internal/format"
)

// A selectionTrial chooses German-English pairs for the development set of a task, and
// tests them on its test set.
type selectionTrial struct {
	title      string
	task       dataSet
	pool       []dataSet
	most       int // pairs from each set of the pool
	references [2]dataSet
	sizes      []int
}

// selection repeats figures 2 and 3 of Denoual (2005), and adds a corpus of mixed domains.
func (b *bench) selection(ctx context.Context) error {
	for _, trial := range []selectionTrial{
		{"Selection within one domain", tatoeba(), []dataSet{tatoeba()}, 100000, [2]dataSet{multi30k(), news()}, []int{1000, 5000, 25000}},
		{"Selection among four domains", multi30k(), []dataSet{multi30k(), europarl(), tatoeba(), software().between("de", "en")}, 10000, [2]dataSet{tatoeba(), news()}, []int{1000, 5000}},
	} {
		if err := b.runSelection(ctx, trial); err != nil {
			return err
		}
	}
	return nil
}

// materials returns the pool, and the scale of references that lie outside it.
func (b *bench) materials(ctx context.Context, trial selectionTrial) (pool [2][]string, scale *similarity.Scale, err error) {
	for _, set := range trial.pool {
		sides, err := b.trainingSides(set)
		if err != nil {
			return pool, nil, err
		}
		for side, lines := range sides {
			pool[side] = append(pool[side], lines[:min(trial.most, len(lines)*2/3)]...)
		}
	}
	var references [2][]string
	for i, set := range trial.references {
		if references[i], err = b.trainingLines(set, "de"); err != nil {
			return pool, nil, err
		}
		if slices.Contains(trial.pool, set) {
			references[i] = references[i][len(references[i])*2/3:]
		}
	}
	scale, err = similarity.NewScale(ctx, references, similarity.Options{})
	return pool, scale, err
}

func (b *bench) runSelection(ctx context.Context, trial selectionTrial) error {
	c, err := b.prepare(trial.task)
	if err != nil {
		return err
	}
	task, err := format.ReadLines(c.dev.source, format.Options{})
	if err != nil {
		return err
	}
	pool, scale, err := b.materials(ctx, trial)
	if err != nil {
		return err
	}
	cells := [][]string{{"pairs", "chosen by", "words", "perplexity", "BLEU", "p"}}
	for _, size := range trial.sizes {
		request := similarity.Request{Task: task, Lines: pool[0], Subsets: similarity.Blocks(len(pool[0]), 1), Size: min(size, len(pool[0]))}
		near, _, nearErr := scale.Select(ctx, request)
		different, err := similarity.SelectByDifference(ctx, request, similarity.Options{})
		if err := errors.Join(nearErr, err); err != nil {
			return err
		}
		drawn := rand.New(rand.NewPCG(1, uint64(size))).Perm(len(pool[0]))[:request.Size]
		lines, err := b.scoreSelections(ctx, c, pool, []string{"chance", "coefficient", "difference"}, [][]int{drawn, near, different})
		if err != nil {
			return err
		}
		cells = append(cells, lines...)
	}
	b.printTable(trial.title, cells, fmt.Sprintf("From %d pairs, for %s, with %s and %s as references.", len(pool[0]), trial.task.name, trial.references[0].name, trial.references[1].name),
		"Perplexity is per character of the source; BLEU is that of `phrase`, untuned; p is against chance.")
	return nil
}

// scoreSelections returns a line of the table for each choice of pairs.
func (b *bench) scoreSelections(ctx context.Context, c *corpus, pool [2][]string, names []string, choices [][]int) (cells [][]string, err error) {
	var s *trained
	var systems []string
	for i, chosen := range choices {
		var sides [2][]string
		for _, index := range chosen {
			sides[0], sides[1] = append(sides[0], pool[0][index]), append(sides[1], pool[1][index])
		}
		model, err := similarity.Learn(ctx, sides[0])
		if err != nil {
			return nil, err
		}
		if s, err = b.storeOfSides(ctx, *c, sides); err != nil {
			return nil, err
		}
		system, err := b.output(ctx, s, names[i], "--engine", "phrase")
		if err != nil {
			return nil, err
		}
		systems = append(systems, system)
		words := len(strings.Fields(strings.Join(sides[0], " ")))
		cells = append(cells, []string{strconv.Itoa(len(chosen)), names[i], strconv.Itoa(words), plain.of(model.Perplexity(c.sources))})
	}
	ranked, err := b.rank(ctx, s, systems...)
	for i, system := range ranked {
		cells[i] = append(cells[i], plain.of(system.BLEU), pValue(system))
	}
	return cells, err
}

// storeOfSides returns an untuned store of some pairs, which stand in for a corpus's own.
func (b *bench) storeOfSides(ctx context.Context, c corpus, sides [2][]string) (*trained, error) {
	name := filepath.Join(c.dir, "selected-"+digest(sides[0]))
	c.train = files{source: name + "." + c.from, target: name + "." + c.to}
	s := &trained{corpus: &c, path: name + ".db"}
	return s, b.makeOnce(s, func() error {
		if err := errors.Join(writeLines(c.train.source, sides[0]), writeLines(c.train.target, sides[1])); err != nil {
			return err
		}
		if err := b.importExamples(ctx, s, 0); err != nil {
			return err
		}
		return b.trainOnDev(ctx, s, []string{"--no-tune"})
	})
}
