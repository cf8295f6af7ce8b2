package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/engine/greedy"
	"github.com/precedent-mt/precedent/internal/learn"
)

func classSwitch() Switch {
	return Choice("good", "a seed is good if no other leads to fewer word errors, or if the search lessens its own", "best", "improved")
}

// tuneGreedy tunes the weights on searches from all seeds, and then grows the tree that selects one.
func tuneGreedy(ctx context.Context, t *Training) (before, after float64, err error) {
	inputs := t.Tuner.inputs
	proposals := make([][]Candidate, len(inputs))
	open := func() ([]sower, error) { return newSowers(t.System, normal), nil }
	err = eachSentence(ctx, t.Tuner, open, func(sowers []sower, sentence int) (err error) {
		proposals[sentence], err = sow(sowers, inputs[sentence])
		return err
	})
	if err != nil {
		return 0, 0, err
	}
	before, after, err = t.Tuner.tuneClimb(ctx, greedyName, func(e *climber, sentence int) (list []greedy.Hypothesis) {
		for _, o := range e.searchEach(e.align(inputs[sentence], proposals[sentence]), tuningList/5) {
			list = append(list, o.Hypothesis)
		}
		return list
	})
	if err != nil {
		return 0, 0, err
	}
	return before, after, growSeedTree(ctx, t, proposals)
}

func growSeedTree(ctx context.Context, t *Training, proposals [][]Candidate) error {
	rows, classes := make([][]learn.Row, len(proposals)), make([][]int, len(proposals))
	weights := climbWeights(t.System, greedyName)
	open := func() (*climber, error) { return newClimber(t.System, defaults(), greedyName, weights) }
	err := eachSentence(ctx, t.Tuner, open, func(e *climber, sentence int) error {
		seeds := starts(e.align(t.Tuner.inputs[sentence], proposals[sentence]))
		rows[sentence], classes[sentence] = e.Describe(seeds), e.classify(seeds, t.Tuner.texts[sentence], t.Config.Chosen("good") == "improved")
		return nil
	})
	if err != nil {
		return err
	}
	table := greedy.NewTable()
	for sentence := range rows {
		for i, row := range rows[sentence] {
			table.Add(row, classes[sentence][i])
		}
	}
	const leastRows = 30 // a development set is small, and a leaf with fewer seeds would fit its noise
	tree, err := learn.GrowTree(ctx, table, learn.TreeOptions{LeastRows: leastRows, Threads: t.Threads})
	if err == nil {
		t.put(treePart, tree.Encode)
	}
	return err
}

// classify says which seeds are good. The paper's are those that the search improves, which
// counts against a seed that was right already.
func (e *climber) classify(seeds []greedy.Hypothesis, references []string, improved bool) []int {
	var wanted [][]uint32
	for _, reference := range references {
		wanted = append(wanted, e.system.Model.TargetWords(reference))
	}
	wordErrors := func(words []uint32) int {
		fewest := edit.Distance(words, wanted[0])
		for _, reference := range wanted[1:] {
			fewest = min(fewest, edit.Distance(words, reference))
		}
		return fewest
	}
	remaining := make([]int, len(seeds))
	for i := range seeds {
		remaining[i] = wordErrors(e.Search(&seeds[i], 1)[0].Words)
	}
	classes := slices.Repeat([]int{greedy.Bad}, len(seeds))
	for i, left := range remaining {
		if improved && left < wordErrors(seeds[i].Words) || !improved && left == slices.Min(remaining) {
			classes[i] = greedy.Good
		}
	}
	return classes
}
