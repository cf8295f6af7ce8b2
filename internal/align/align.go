// Package align finds which words of a sentence pair translate each other.
package align

import (
	"fmt"
	"slices"
	"strings"
)

// MaxWords is the most words a side may have. A pair with more, or with an empty
// side, gets no links and is not learned from.
const MaxWords = 250

// A Pair is a sentence and its translation, as word ids. Id 0 stands for the
// empty word and must not occur.
type Pair struct{ Source, Target []uint32 }

func (p Pair) usable() bool {
	return min(len(p.Source), len(p.Target)) > 0 && max(len(p.Source), len(p.Target)) <= MaxWords
}

// The two sides of a pair, for arrays that hold something about each.
const (
	sourceSide = iota
	targetSide
)

func (p Pair) sides() [2][]uint32 { return [2][]uint32{p.Source, p.Target} }

// A Link joins two words, by their positions from 0. Lists of links are sorted
// by source position, then target position.
type Link struct{ Source, Target uint16 }

// Options say how to train. The zero value is the most accurate choice.
type Options struct {
	Model     Kind
	Heuristic Heuristic
	Threads   int                   // 0 for all cores; never changes a result
	Progress  func(done, total int) // if not nil, called on Train's goroutine after each pass
}

// A Kind of model says how the position of a word's translation is chosen.
type Kind uint8

// The kinds of model.
const (
	HMM  Kind = iota // by the jump from the previous word's translation
	IBM1             // all positions alike
	IBM2             // near the diagonal
)

func kindNames() []string { return []string{"hmm", "ibm1", "ibm2"} }

// ParseKind returns the kind of model with the given name.
func ParseKind(name string) (Kind, error) { return parseName[Kind]("model", name, kindNames()) }

func (k Kind) String() string { return kindNames()[k] }

func parseName[T ~uint8](what, name string, names []string) (T, error) {
	i := slices.Index(names, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown alignment %s %q: choose one of %s", what, name, strings.Join(names, ", "))
	}
	return T(i), nil
}
