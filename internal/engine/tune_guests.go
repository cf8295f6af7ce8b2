package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/tune"
)

// Hosts reports whether the hybrid has been tuned, without which it can take no guest.
func (s *System) Hosts() bool {
	return s.Model != nil && s.Model.Settings.Weights[choiceWeights] != nil
}

// Invite tries each of some trained engines in the hybrid, and keeps those that gain. It
// returns the cross-validated BLEU with none of them, and with those.
func (t *Tuner) Invite(ctx context.Context, names []string) (before, after float64, err error) {
	settings := &t.system.Model.Settings
	try := func(guests []string) (lists [][]tune.Candidate, score float64, err error) {
		settings.Guests = guests
		if lists, err = t.draftLists(ctx); err == nil {
			score, err = t.crossValidate(ctx, lists)
		}
		return lists, score, err
	}
	var chosen []string
	best, before, err := try(nil)
	after = before
	for _, method := range Methods() { // in the order of their features
		if err != nil || !slices.Contains(names, method.Name) || len(chosen) == mostGuests {
			continue
		}
		if opened, _ := openGuests(t.system, []string{method.Name}); len(opened) == 0 {
			continue
		}
		more := append(slices.Clip(chosen), method.Name)
		lists, score, failure := try(more)
		if err = failure; score >= after+leastWelcome {
			chosen, best, after = more, lists, score
		}
	}
	if err != nil {
		return 0, 0, err
	}
	settings.Guests = chosen
	_, err = t.setChoice(ctx, best)
	return before, after, err
}

// crossValidate returns the BLEU of choosing in each half of the lists with weights tuned
// on the other.
func (t *Tuner) crossValidate(ctx context.Context, lists [][]tune.Candidate) (float64, error) {
	half := len(lists) / 2
	var sum metric.BLEUStats
	for _, fold := range [][2][][]tune.Candidate{{lists[:half], lists[half:]}, {lists[half:], lists[:half]}} {
		result, err := t.fitChoice(ctx, fold[0])
		if err != nil {
			return 0, err
		}
		for _, list := range fold[1] {
			sum.Add(list[top(result.Weights, list)].Stats)
		}
	}
	return sum.Score(), nil
}
