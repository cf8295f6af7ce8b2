package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/tune"
)

// leastWelcome is the BLEU that a guest must gain on sentences that its weights were not
// tuned on. Less may be chance, and is not worth the time.
const leastWelcome = 0.3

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
	chosenLists, before, err := try(nil)
	if err != nil {
		return 0, 0, err
	}
	var chosen []string
	after = before
	for _, method := range Methods() { // in the order of their features
		if !slices.Contains(names, method.Name) || len(chosen) == mostGuests {
			continue
		}
		// One that no longer opens is shown out, and does not fail the training of the others.
		if _, err := openGuest(t.system, method); err != nil {
			continue
		}
		more := append(slices.Clip(chosen), method.Name)
		lists, score, err := try(more)
		if err != nil {
			return 0, 0, err
		}
		if score >= after+leastWelcome {
			chosen, chosenLists, after = more, lists, score
		}
	}
	settings.Guests = chosen
	_, err = t.setChoice(ctx, chosenLists)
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
		sum.Add(statsOfTop(result.Weights, fold[1]))
	}
	return sum.Score(), nil
}
