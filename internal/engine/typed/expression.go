package typed

import "math"

// An atom is one place in a type expression: a node of the lattice, which may be optional.
type atom uint32

const (
	// nullor is the paper's mark of an atom that may also stand for no symbol.
	nullor atom = 1 << 31
	// nullScore is the paper's score for generalising a symbol with the empty string.
	nullScore = 2
	// longestDifference is the most symbols in either half of a difference. Longer ones seldom
	// translate each other, and their types would never fit again.
	longestDifference = 8
)

func (a atom) node() uint32 { return uint32(a &^ nullor) }

// generalise appends the type expression with the least score that covers two strings. It is as
// long as the longer, whose symbols without a partner are optional.
func (l *lattice) generalise(expression []atom, long, short []uint32) []atom {
	if len(long) < len(short) {
		long, short = short, long
	}
	// After i symbols of the long string, of which skipped have no partner, rest is the least
	// score of the remainder, and chosen its first atom.
	var rest [longestDifference + 1][longestDifference + 1]uint32
	var chosen [longestDifference][longestDifference + 1]atom
	spare := len(long) - len(short)
	for i := len(long) - 1; i >= 0; i-- {
		for skipped := max(0, i-len(short)); skipped <= min(i, spare); skipped++ {
			best := uint32(math.MaxUint32)
			if i-skipped < len(short) {
				node, score := l.youngest(long[i], short[i-skipped])
				best, chosen[i][skipped] = score+rest[i+1][skipped], atom(node)
			}
			if skipped < spare && nullScore+rest[i+1][skipped+1] < best {
				best, chosen[i][skipped] = nullScore+rest[i+1][skipped+1], nullor|atom(long[i])
			}
			rest[i][skipped] = best
		}
	}
	for i, skipped := 0, 0; i < len(long); i++ {
		expression = append(expression, chosen[i][skipped])
		if chosen[i][skipped]&nullor != 0 {
			skipped++
		}
	}
	return expression
}

// accepts reports whether a string is of a type.
func (l *lattice) accepts(expression []atom, symbols []uint32) bool {
	if len(symbols) > len(expression) {
		return false
	}
	reached := uint32(1) // bit i: the atoms so far can stand for the first i symbols
	for _, a := range expression {
		var next uint32
		if a&nullor != 0 {
			next = reached
		}
		for i, symbol := range symbols {
			if reached>>i&1 != 0 && l.covers(a.node(), symbol) {
				next |= 2 << i
			}
		}
		if reached = next; reached == 0 {
			return false
		}
	}
	return reached>>len(symbols) != 0
}
