// Package equation solves and tests proportional analogies between sequences of
// symbols, which may be characters or words.
//
// A : B :: C : D has a factorisation if the four can be cut into equally many
// pieces such that, piece by piece, either A is B and C is D, or A is C and B is D
// (Stroppa and Yvon 2005). Its degree is the number of pieces, and the natural
// solutions have few. A table over the positions in A, B and C gives the fewest
// pieces that finish from each, so a search for solutions never meets a dead end.
// The table takes time and memory in proportion to the product of the lengths.
package equation

import "slices"

const (
	// never marks a position from which there is no way to finish.
	never = 250
	// mostFactorisations bounds a search among the very many that repetitive input has.
	mostFactorisations = 20_000
)

// A side says which of B and C a piece of A agrees with. The other goes into D.
type side int

const (
	withB side = iota
	withC
)

// A Solver holds the memory for solving equations. The zero value is ready for use.
// It serves one goroutine.
type Solver struct {
	a, b, c []uint32
	// changes holds, for a position and the side of the piece under way, how many
	// more pieces must be begun.
	changes [][2]uint8
	d       []uint32
	left    int
	visit   func([]uint32)
}

// Size returns the number of cells in the table for an equation.
func Size(a, b, c []uint32) int { return (len(a) + 1) * (len(b) + 1) * (len(c) + 1) }

// Set poses the equation a : b :: c : x, and returns the least degree of a solution,
// if there is one.
func (s *Solver) Set(a, b, c []uint32) (degree int, solvable bool) {
	if !Covered(a, b, c) {
		return 0, false
	}
	s.a, s.b, s.c = a, b, c
	size := Size(a, b, c)
	s.changes = slices.Grow(s.changes[:0], size)[:size]
	stepB, stepA := s.cell(0, 1, 0), s.cell(1, 0, 0)
	at := size - 1
	for i := len(a); i >= 0; i-- {
		for j := len(b); j >= 0; j-- {
			for k := len(c); k >= 0; k, at = k-1, at-1 {
				byB, byC := uint8(never), uint8(never)
				if at == size-1 {
					byB, byC = 0, 0
				}
				if k < len(c) {
					byB = s.changes[at+1][withB]
				}
				if j < len(b) {
					byC = s.changes[at+stepB][withC]
				}
				if i < len(a) && j < len(b) && a[i] == b[j] {
					byB = min(byB, s.changes[at+stepA+stepB][withB])
				}
				if i < len(a) && k < len(c) && a[i] == c[k] {
					byC = min(byC, s.changes[at+stepA+1][withC])
				}
				s.changes[at] = [2]uint8{min(byB, byC+1), min(byC, byB+1)}
			}
		}
	}
	fewest := min(s.changes[0][withB], s.changes[0][withC])
	return int(fewest) + 1, fewest < never
}

func (s *Solver) cell(i, j, k int) int { return (i*(len(s.b)+1)+j)*(len(s.c)+1) + k }

// Each visits the solutions of at most the given degree, after a Set that found the
// equation solvable. A solution comes once for each way of cutting it, and is valid
// only during the call.
func (s *Solver) Each(degree int, visit func(d []uint32)) {
	s.d, s.left, s.visit = s.d[:0], mostFactorisations, visit
	s.extend(0, 0, 0, withB, min(degree, never))
	s.extend(0, 0, 0, withC, min(degree, never))
}

// extend tries every next piece on the given side that leaves a way to finish.
func (s *Solver) extend(i, j, k int, on side, pieces int) {
	if i == len(s.a) && j == len(s.b) && k == len(s.c) {
		s.left--
		s.visit(s.d)
		return
	}
	twin, copied := s.b[j:], s.c[k:]
	if on == withC {
		twin, copied = copied, twin
	}
	written := len(s.d)
	for n := range commonPrefix(s.a[i:], twin) + 1 {
		for m := 0; m <= len(copied) && s.left > 0; m++ {
			nextJ, nextK := j+n, k+m
			if on == withC {
				nextJ, nextK = j+m, k+n
			}
			at := s.cell(i+n, nextJ, nextK)
			if int(s.changes[at][on]) >= pieces {
				break // copying more cannot make up for it
			}
			if n+m > 0 && (at == len(s.changes)-1 || int(s.changes[at][1-on]) < pieces-1) {
				s.d = append(s.d[:written], copied[:m]...)
				s.extend(i+n, nextJ, nextK, 1-on, pieces-1)
			}
		}
	}
	s.d = s.d[:written]
}

func commonPrefix(a, b []uint32) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
