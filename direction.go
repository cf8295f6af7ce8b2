package precedent

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/precedent-mt/precedent/store"
)

// A direction is two language tags in their usual spelling. An empty one is open.
type direction struct{ from, to string }

func parseDirection(from, to string) (d direction, err error) {
	if d.from, err = parseTag(from); err == nil {
		d.to, err = parseTag(to)
	}
	return d, err
}

func parseTag(tag string) (string, error) {
	if tag == "" {
		return "", nil
	}
	parsed, err := language.Raw.Parse(tag)
	if err == nil {
		return parsed.String(), nil
	}
	// A well-formed code need not be registered: small languages come late to lists.
	if unknown := language.ValueError(nil); errors.As(err, &unknown) && unknown.Subtag() == strings.ToLower(tag) {
		return unknown.Subtag(), nil
	}
	return "", fmt.Errorf("%w: %q is not a language tag; use one such as de, en-GB or zh-Hant", ErrDirection, tag)
}

func (d direction) String() string {
	return cmp.Or(d.from, "any language") + " to " + cmp.Or(d.to, "any language")
}

// covers reports whether a tag is the same as another, or more general.
func covers(general, specific string) bool {
	if general == "" {
		return true
	}
	wanted, have := strings.Split(general, "-"), strings.Split(specific, "-")
	return wanted[0] == have[0] && !slices.ContainsFunc(wanted[1:], func(subtag string) bool {
		return !slices.Contains(have[1:], subtag)
	})
}

// compatible holds for de and de-DE either way round, but not for pt-BR and pt-PT.
func compatible(asked, stored string) bool { return covers(asked, stored) || covers(stored, asked) }

// choose returns the one memory whose languages fit best.
func (d direction) choose(memories []store.Memory, fits func(asked, stored string) bool) (store.Memory, error) {
	var best []store.Memory
	mostExact := 0
	for _, memory := range memories {
		if !fits(d.from, memory.From) || !fits(d.to, memory.To) {
			continue
		}
		exact := 0
		for _, same := range []bool{d.from == memory.From, d.to == memory.To} {
			if same {
				exact++
			}
		}
		if exact > mostExact {
			best, mostExact = nil, exact
		}
		if exact == mostExact {
			best = append(best, memory)
		}
	}
	switch {
	case len(best) == 1:
		return best[0], nil
	case len(best) > 1:
		return store.Memory{}, fmt.Errorf("%w: the store has %s", ErrDirection, listDirections(best))
	case len(memories) == 0:
		return store.Memory{}, fmt.Errorf("%w: the store is empty", ErrNoMemory)
	default:
		return store.Memory{}, fmt.Errorf("%w from %s: the store has %s", ErrNoMemory, d, listDirections(memories))
	}
}

func listDirections(memories []store.Memory) string {
	names := make([]string, len(memories))
	for i, memory := range memories {
		names[i] = direction{memory.From, memory.To}.String()
	}
	return strings.Join(names, ", ")
}

func (d direction) create(tx *store.Tx, tokenized bool) (store.Memory, error) {
	if d.from == "" || d.to == "" {
		return store.Memory{}, fmt.Errorf("%w: a new memory needs both of its languages", ErrDirection)
	}
	return tx.CreateMemory(d.from, d.to, tokenized)
}
