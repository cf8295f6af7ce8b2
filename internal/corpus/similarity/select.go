package similarity

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A Request says what to select.
type Request struct {
	// Task is text like that to be translated.
	Task []string
	// Lines are chosen from by Subsets, each a list of their indexes.
	Lines   []string
	Subsets [][]int
	// Size is how many lines are wanted. Only the last subset taken is cut to fit.
	Size int
}

// Select returns the lines of the subsets whose coefficients are nearest to the task's, in
// their order, and the task's coefficient.
func (s *Scale) Select(ctx context.Context, r Request) (chosen []int, task float64, err error) {
	costs, err := s.Costs(ctx, r.Task)
	if err != nil {
		return nil, 0, err
	}
	task = s.Coefficient(Sum(costs))
	chosen, err = s.nearest(ctx, r, func(c Cost) float64 { return math.Abs(s.Coefficient(c) - task) })
	return chosen, task, err
}

// SelectByDifference needs no references. It takes the subsets that a model of the task
// predicts best, compared with a model of as much of the corpus (Moore and Lewis 2010).
func SelectByDifference(ctx context.Context, r Request, o Options) ([]int, error) {
	task := sample(r.Task, referenceBytes)
	s := &Scale{options: o, references: [2][]string{task, sample(r.Lines, size(task))}}
	if err := s.learn(ctx); err != nil {
		return nil, err
	}
	return s.nearest(ctx, r, func(c Cost) float64 {
		entropies := c.Entropies()
		return entropies[0] - entropies[1]
	})
}

func (s *Scale) nearest(ctx context.Context, r Request, distance func(Cost) float64) ([]int, error) {
	costs, err := s.Costs(ctx, r.Lines)
	if err != nil {
		return nil, err
	}
	type ranked struct {
		lines    []int
		distance float64
	}
	subsets := make([]ranked, len(r.Subsets))
	for i, lines := range r.Subsets {
		subsets[i] = ranked{lines, distance(sumOf(costs, lines))}
	}
	slices.SortStableFunc(subsets, func(a, b ranked) int { return cmp.Compare(a.distance, b.distance) })
	var chosen []int
	for _, subset := range subsets {
		chosen = append(chosen, subset.lines[:min(len(subset.lines), r.Size-len(chosen))]...)
	}
	slices.Sort(chosen)
	return chosen, nil
}

// Blocks cuts so many lines into subsets of consecutive ones.
func Blocks(lines, length int) [][]int {
	all := make([]int, lines)
	for i := range all {
		all[i] = i
	}
	return slices.Collect(slices.Chunk(all, length))
}

// Documents makes a subset of the lines that have each name.
func Documents(names []string) (subsets [][]int) {
	places := map[string]int{}
	for line, name := range names {
		if _, known := places[name]; !known {
			places[name], subsets = len(subsets), append(subsets, nil)
		}
		subsets[places[name]] = append(subsets[places[name]], line)
	}
	return subsets
}
