package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/tune"
)

// A guest is an engine with models of its own, whose best translation the hybrid considers.
type guest struct {
	Engine
	name  string
	grams numeric.Index // of that translation
}

const (
	// mostGuests bounds the time that they add to a sentence.
	mostGuests = 3
	// leastWelcome is the BLEU that a guest must gain on sentences that its weights were not
	// tuned on. Less may be chance, and is not worth the time.
	leastWelcome = 0.3
)

// openGuests returns the guests that training chose, less any that has since lost what it needs.
func openGuests(s *System, names []string) (guests []guest, err error) {
	for _, method := range Methods() {
		if !slices.Contains(names, method.Name) || len(guests) == mostGuests {
			continue
		}
		e, err := method.open(s, &Config{effort: normal, switches: method.Switches})
		if errors.As(err, new(*MissingError)) {
			continue
		}
		if err != nil {
			return nil, err
		}
		guests = append(guests, guest{Engine: e, name: method.Name})
	}
	return guests, nil
}

// addGuests adds each guest's translation, and notes how far every draft agrees with it.
func (h *hybrid) addGuests(in *Input) error {
	for i := range h.guests {
		g := &h.guests[i]
		g.grams.Reset(longestGram * len(in.words.Tokens))
		candidates, err := g.Translate(in, 1)
		if err != nil {
			return err
		}
		if len(candidates) == 0 || !in.satisfiedBy(candidates[0].Text) {
			continue
		}
		d, fresh := h.add(g.name, h.search.system.Model.TargetWords(candidates[0].Text))
		if d.features[guestFeature(i, proposed)] = 1; fresh {
			d.written, d.guest, d.features[guestFeature(i, onlyProposed)] = candidates[0], true, 1
		}
		if len(in.words.Unknown()) > 0 {
			d.features[guestFeature(i, proposedForUnknown)] = 1
		}
		eachGram(d.words, func(hash uint64) { g.grams.Intern(hash, 0) })
	}
	for i := range h.guests {
		for k := range h.drafts {
			eachGram(h.drafts[k].words, func(hash uint64) {
				if _, shared := h.guests[i].grams.Get(hash); shared {
					h.drafts[k].features[guestFeature(i, agreed)] += 1.0 / longestGram
				}
			})
		}
	}
	return nil
}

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

// UnknownShare returns the share of the development set's tokens that no example has.
func (t *Tuner) UnknownShare() float64 {
	unknown, all := 0, 0
	for _, in := range t.inputs {
		unknown, all = unknown+len(in.words.Unknown()), all+len(in.Text.Tokens)
	}
	return float64(unknown) / float64(max(1, all))
}
