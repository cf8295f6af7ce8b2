package precedent

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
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
	parsed, err := langtag.Parse(tag)
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrDirection, err)
	}
	return parsed, nil
}

func (d direction) String() string {
	return cmp.Or(d.from, "any language") + " to " + cmp.Or(d.to, "any language")
}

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
