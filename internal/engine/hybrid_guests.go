package engine

import (
	"errors"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A guest is an engine with models of its own, whose best translation the hybrid considers.
type guest struct {
	Engine
	name  string
	grams numeric.Index // of that translation
}

// mostGuests bounds the time that they add to a sentence.
const mostGuests = 3

func openGuest(s *System, method Method) (Engine, error) {
	return method.open(s, &Config{effort: normal, switches: method.Switches})
}

// openGuests returns the guests that training chose, less any that has since lost what it needs.
func openGuests(s *System, names []string) (guests []guest, err error) {
	for _, method := range Methods() {
		if !slices.Contains(names, method.Name) || len(guests) == mostGuests {
			continue
		}
		e, err := openGuest(s, method)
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
