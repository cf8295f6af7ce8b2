package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus/similarity"
	"github.com/precedent-mt/precedent/internal/metric"
)

// Each mixture has mixedSlices slices, and none is used twice. They are half as long as the
// paper's, so that the smallest corpus has enough left over for a reference.
const (
	mixedSlices = 10
	usedSlices  = mixedSlices * (mixedSlices + 1) / 2
	sliceWords  = 5000
)

// knownMixtures repeats table 4 of Denoual (2005), on English.
func (b *bench) knownMixtures(ctx context.Context) error {
	cells := [][]string{{"corpora", "cross-entropy", "never centred", "χ²", "G²", "from", "to"}}
	least := 1.0
	for _, sets := range [][2]dataSet{{tatoeba(), europarl()}, {tatoeba(), software()}, {europarl(), news()}} {
		shares, found, err := b.placeMixtures(ctx, sets)
		if err != nil {
			return err
		}
		line := []string{sets[0].name + ", " + sets[1].name}
		for measure, coefficients := range found {
			correlation, _ := metric.RankCorrelation(shares, coefficients)
			if line = append(line, chance.of(correlation)); measure == 0 {
				least = min(least, correlation)
			}
		}
		cells = append(cells, append(line, plain.of(found[0][0]), plain.of(found[0][mixedSlices])))
	}
	b.printTable("Similarity of known mixtures", cells,
		"Spearman's correlation of each coefficient with the share of the second corpus, over 11 mixtures. From and to are the cross-entropy coefficients of the two pure ones.")
	b.printFigures("Similarity", []row{{"least rank correlation, by cross-entropy", least, chance, atLeast(0.9), "Denoual: 0.918"}})
	return nil
}

// placeMixtures returns the share of the second set in each mixture, and the coefficients by each measure.
func (b *bench) placeMixtures(ctx context.Context, sets [2]dataSet) (shares []float64, found [4][]float64, err error) {
	var pieces [2][][]string
	var references [2][]string
	random := rand.New(rand.NewPCG(1, 1))
	if !b.onDev {
		random = rand.New(rand.NewPCG(3, 3))
	}
	for i, set := range sets {
		lines, err := b.trainingLines(set, "en")
		if err != nil {
			return nil, found, err
		}
		length := min(sliceWords*len(lines)/len(strings.Fields(strings.Join(lines, " "))), len(lines)/(2*usedSlices))
		if length == 0 {
			return nil, found, fmt.Errorf("%s is too short to be cut into %d slices", set.name, 2*usedSlices)
		}
		pieces[i] = slices.Collect(slices.Chunk(lines, length))
		random.Shuffle(len(pieces[i]), func(x, y int) { pieces[i][x], pieces[i][y] = pieces[i][y], pieces[i][x] })
		references[i] = slices.Concat(pieces[i][usedSlices:]...)
	}
	scale, err := similarity.NewScale(ctx, references, similarity.Options{Language: "en"})
	if err != nil {
		return nil, found, err
	}
	words, err := scale.Words(ctx)
	if err != nil {
		return nil, found, err
	}
	for second := 0; second <= mixedSlices; second++ {
		var lines []string
		for i, n := range []int{mixedSlices - second, second} {
			lines, pieces[i] = append(lines, slices.Concat(pieces[i][:n]...)...), pieces[i][n:]
		}
		costs, err := scale.Costs(ctx, lines)
		if err != nil {
			return nil, found, err
		}
		chiSquared, gSquared, err := words.Coefficients(ctx, lines)
		if err != nil {
			return nil, found, err
		}
		total := similarity.Sum(costs)
		shares = append(shares, float64(second)/mixedSlices)
		for measure, coefficient := range []float64{scale.Coefficient(total), scale.Uncentred(total), chiSquared, gSquared} {
			found[measure] = append(found[measure], coefficient)
		}
	}
	return shares, found, nil
}
