package main

import (
	"context"
	"math/rand/v2"
	"strconv"

	texts "github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/corpus/clean"
)

// The faults that are seeded, each in one pair out of faultEvery.
const (
	emptied = iota
	repeated
	copied
	swapped
	french
	shifted
	faultKinds

	faultEvery   = 50
	cleanedPairs = 10000
)

// cleaning measures `corpus clean` on text with seeded faults, and on the text as it was.
func (b *bench) cleaning(ctx context.Context) error {
	foreign, err := b.trainingLines(tatoebaFrom("fr"), "fr")
	if err != nil {
		return err
	}
	cells := [][]string{{"corpus", "pairs", "precision", "recall", "empty", "duplicate", "copy", "swapped", "French", "next line's", "lost without faults"}}
	for _, set := range []dataSet{multi30k(), europarl(), software(), tatoebaFrom("tr"), tatoebaFrom("ja"), tatoebaFrom("bn")} {
		sides, err := b.trainingSides(set)
		if err != nil {
			return err
		}
		// The limits were chosen on the first half of each text, so the second is reported.
		half := len(sides[0]) / 2
		start := half
		if b.onDev {
			start = 0
		}
		pairs := make([]texts.Pair, min(half, cleanedPairs))
		for i := range pairs {
			pairs[i] = texts.Pair{sides[0][start+i], sides[1][start+i]}
		}
		line, err := measureCleaning(ctx, pairs, foreign, clean.Options{Languages: [2]string{set.from, set.to}})
		if err != nil {
			return err
		}
		cells = append(cells, append([]string{set.name, strconv.Itoa(len(pairs))}, line...))
	}
	b.printTable("Cleaning", cells, "Each kind of fault is seeded in 2% of the pairs, and its column is the share rejected.",
		"Faults that the corpus already had count against precision, and as lost.")
	return nil
}

func measureCleaning(ctx context.Context, pairs []texts.Pair, foreign []string, o clean.Options) ([]string, error) {
	reasons, _, err := clean.Judge(ctx, pairs, o)
	if err != nil {
		return nil, err
	}
	lost := 0
	for _, reason := range reasons {
		if reason != "" {
			lost++
		}
	}
	noisy, faults := seedFaults(pairs, foreign)
	if reasons, _, err = clean.Judge(ctx, noisy, o); err != nil {
		return nil, err
	}
	var seeded, found [faultKinds]int
	var allSeeded, allFound, rejected int
	for i, fault := range faults {
		if reasons[i] != "" {
			rejected++
		}
		if fault < faultKinds {
			seeded[fault], allSeeded = seeded[fault]+1, allSeeded+1
			if reasons[i] != "" {
				found[fault], allFound = found[fault]+1, allFound+1
			}
		}
	}
	share := func(part, all int) string { return percent.of(100 * float64(part) / float64(max(1, all))) }
	line := []string{share(allFound, rejected), share(allFound, allSeeded)}
	for fault := range faultKinds {
		line = append(line, share(found[fault], seeded[fault]))
	}
	return append(line, share(lost, len(pairs))), nil
}

// seedFaults returns the damaged pairs with the fault of each, which is faultKinds or more for none.
func seedFaults(pairs []texts.Pair, foreign []string) (noisy []texts.Pair, faults []int) {
	random := rand.New(rand.NewPCG(1, 1))
	for i, pair := range pairs {
		fault, side := random.IntN(faultEvery), random.IntN(2)
		switch fault {
		case emptied:
			pair[side] = ""
		case repeated:
			noisy, faults = append(noisy, pair), append(faults, faultKinds)
		case copied:
			pair[1] = pair[0]
		case swapped:
			pair[0], pair[1] = pair[1], pair[0]
		case french:
			pair[side] = foreign[random.IntN(len(foreign))]
		case shifted:
			pair[1] = pairs[(i+1)%len(pairs)][1]
		}
		noisy, faults = append(noisy, pair), append(faults, fault)
	}
	return noisy, faults
}
