package treelet

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// mostItems is the most that can be put in order at once: a head and its dependents.
	mostItems = mostRuleWords + mostSlots
	// mostOrders is how many orders of one family are kept, and orderBeam how much more than
	// the best one they may cost. The language model seldom makes up for more.
	mostOrders = 8
	orderBeam  = 7
)

// An order is a head with its dependents. An item is a word of a rule, or the complement of a slot.
type order struct {
	items []int8
	cost  float32
}

// A puzzle is a family to be put in order. Item 0 is the head. No cost is negative.
type puzzle struct {
	size   int
	after  [mostItems]uint32             // the items that must come earlier
	places [mostItems][places]float32    // the cost of each place
	before [mostItems][mostItems]float32 // the cost of putting one item before another
}

// An arranger finds the cheapest orders of a puzzle.
type arranger struct {
	puzzle
	budget int // the steps left for exhaustive search
	left   int // the number of dependents that are to precede the head
	bound  float32
	path   solution
	found  []solution // the cheapest first
}

type solution struct {
	items [mostItems]int8
	cost  float32
}

// solve tries all orders while the budget lasts, and otherwise takes for each number of
// dependents on the left the one order that greedy choices lead to.
func (a *arranger) solve() []solution {
	all, likeliest := uint32(1<<a.size-1), 0
	for i := 1; i < a.size; i++ {
		likeliest += numeric.OneIf(a.after[0]>>i&1 != 0 || a.after[i]&1 == 0 && a.before[i][0] < a.before[0][i])
	}
	for _, greedy := range [...]bool{false, true} {
		a.found, a.bound = a.found[:0], math.MaxFloat32
		for k := range a.size { // an early good order tightens the bound for the others
			if a.left = (likeliest + k) % a.size; greedy {
				a.chooseEach(all)
			} else {
				a.tryEach(all, 0)
			}
		}
		if a.budget > 0 {
			break
		}
	}
	return slices.DeleteFunc(a.found, func(s solution) bool { return s.cost > a.bound })
}

// step returns the cost of taking one of the remaining items next, or false if it may not be.
func (a *arranger) step(item int, remaining uint32) (cost float32, allowed bool) {
	rank := a.size - bits.OnesCount32(remaining) - a.left
	if a.after[item]&remaining != 0 || (item == 0) != (rank == 0) {
		return 0, false
	}
	if item > 0 {
		cost = a.places[item][placeOf(rank)]
	}
	for others := remaining &^ (1 << item); others != 0; others &= others - 1 {
		cost += a.before[item][bits.TrailingZeros32(others)]
	}
	return cost, true
}

// tryEach completes the path in every way that may stay under the bound.
func (a *arranger) tryEach(remaining uint32, spent float32) {
	if remaining == 0 {
		a.keep(spent)
		return
	}
	for rest := remaining; rest != 0 && a.budget > 0; rest &= rest - 1 {
		a.budget--
		item := bits.TrailingZeros32(rest)
		if cost, allowed := a.step(item, remaining); allowed && spent+cost < a.bound {
			a.path.items[a.size-bits.OnesCount32(remaining)] = int8(item)
			a.tryEach(remaining&^(1<<item), spent+cost)
		}
	}
}

// chooseEach gives each place in turn to the item that costs least there.
func (a *arranger) chooseEach(remaining uint32) {
	var spent float32
	for place := range a.size {
		best, least := -1, float32(0)
		for rest := remaining; rest != 0; rest &= rest - 1 {
			item := bits.TrailingZeros32(rest)
			if cost, allowed := a.step(item, remaining); allowed && (best < 0 || cost < least) {
				best, least = item, cost
			}
		}
		if best < 0 {
			return
		}
		a.path.items[place], remaining, spent = int8(best), remaining&^(1<<best), spent+least
	}
	a.keep(spent)
}

func (a *arranger) keep(cost float32) {
	a.path.cost = cost
	at, _ := slices.BinarySearchFunc(a.found, cost, func(s solution, cost float32) int { return cmp.Or(cmp.Compare(s.cost, cost), -1) })
	a.found = slices.Insert(a.found, at, a.path)
	if a.bound = a.found[0].cost + orderBeam; len(a.found) >= mostOrders {
		a.found = a.found[:mostOrders]
		a.bound = min(a.bound, a.found[mostOrders-1].cost)
	}
}
