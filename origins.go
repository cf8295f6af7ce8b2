package precedent

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/store"
)

// MaxPenalty is the most points that an origin can lose: all that a match has.
const MaxPenalty = 100

// An Origin is a file or project that examples came from.
type Origin struct {
	Name     string `json:"name"`
	Examples int    `json:"examples"`
	// Penalty is set by [Memory.Penalise].
	Penalty int `json:"penalty"`
}

// Origins lists the memory's origins by name. It reads all examples.
func (m *Memory) Origins(ctx context.Context) ([]Origin, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	penalties, err := loaded.penalties()
	if err != nil {
		return nil, err
	}
	counts := map[string]int{}
	for name := range penalties.Origins {
		counts[name] = 0 // a penalty outlives its examples, and awaits the next import
	}
	for example, err := range loaded.view.Examples(loaded.ID, 0) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		counts[example.Origin]++
	}
	origins := make([]Origin, 0, len(counts))
	for name, count := range counts {
		origins = append(origins, Origin{name, count, penalties.Origins[name]})
	}
	slices.SortFunc(origins, func(a, b Origin) int { return cmp.Compare(a.Name, b.Name) })
	return origins, nil
}

// Penalise takes points off the match scores of an origin's examples, those added later
// included. Their exact matches lose to any with a smaller penalty, and in building a
// translation they count half for every ten points. It replaces an earlier penalty, and
// 0 lifts it.
func (m *Memory) Penalise(ctx context.Context, origin string, points int) (Origin, error) {
	if points < 0 || points > MaxPenalty {
		return Origin{}, fmt.Errorf("a penalty must lie between 0 and %d, not %d", MaxPenalty, points)
	}
	result := Origin{Name: origin, Penalty: points}
	err := m.store.store.Update(ctx, func(tx *store.Tx) error {
		memory, err := m.find(tx.View)
		if err != nil {
			return err
		}
		before, err := penalty.Open(tx.View, memory.ID)
		if err != nil {
			return err
		}
		result.Examples, err = penalty.Set(ctx, tx, memory.ID, origin, points)
		if err == nil && result.Examples == 0 && before.Origins[origin] == 0 {
			return fmt.Errorf("no example has the origin %q; list the origins to see their names", origin)
		}
		return err
	})
	if err != nil {
		return Origin{}, err
	}
	return result, nil
}
