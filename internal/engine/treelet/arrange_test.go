package treelet

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// naiveCosts returns the cost of every allowed order, the least first.
func naiveCosts(p *puzzle, items []int) (costs []float32) {
	if len(items) < p.size {
		for item := range p.size {
			if !slices.Contains(items, item) {
				costs = append(costs, naiveCosts(p, append(items, item))...)
			}
		}
		slices.Sort(costs)
		return costs
	}
	var cost float32
	for k, item := range items {
		if item > 0 {
			cost += p.places[item][placeOf(k-slices.Index(items, 0))]
		}
		for _, later := range items[k+1:] {
			if cost += p.before[item][later]; p.after[item]>>later&1 != 0 {
				return nil
			}
		}
	}
	return []float32{cost}
}

func TestOrdersAgreeWithTryingAll(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		a := arranger{puzzle: puzzle{size: 2 + random.IntN(5)}, budget: 1 << 20}
		allowed := random.Perm(a.size)
		for i := range a.size {
			for place := range places {
				a.places[i][place] = float32(random.IntN(3000)) / 1024
			}
			for k := range a.size {
				a.before[i][k] = float32(random.IntN(2000)) / 1024
				a.after[i] |= uint32(numeric.OneIf(allowed[k] < allowed[i] && random.IntN(5) == 0)) << k
			}
		}
		all := naiveCosts(&a.puzzle, nil)
		want := slices.DeleteFunc(slices.Clone(all[:min(len(all), mostOrders)]), func(cost float32) bool { return cost >= all[0]+orderBeam })
		var got []float32
		for _, s := range a.solve() {
			got = append(got, s.cost)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}

		a.budget = random.IntN(3) // too little for any puzzle
		if greedy := a.solve(); len(greedy) == 0 || len(greedy) > a.size || !slices.Contains(all, greedy[0].cost) {
			t.Fatalf("greedy ordering gives %v, of %v", greedy, all)
		}
	}
}
