package retrieve

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/inverted"
)

// Costs are in hundredths of a word, so that cost per word is the points lost.
const (
	perfectScore = 100
	// wordCost is for a token that is inserted, deleted or replaced by another.
	wordCost = perfectScore
	// spellingCost is for other case, or another number or placeholder: one point
	// in a sentence of ten words, as translators expect of their tools.
	spellingCost = 10
	// layoutCost is for other spacing or another menu key alone. It is lower, so
	// that "File" prefers "_File" to "file".
	layoutCost = 5
)

// formCost returns the cost between two tokens that have the same key.
func formCost(a, b inverted.Form) int {
	switch {
	case a == b:
		return 0
	case a.Text() == b.Text():
		return layoutCost
	}
	return spellingCost
}

// A candidate is an example with its distance from the query, which is kept as
// the fraction cost/length so that no comparison is ever rounded.
type candidate struct {
	id     uint32
	cost   int
	length int // see search.divisor
}

func (c candidate) score() int { return (wordCost*c.length - c.cost) / c.length }

func (c candidate) similarity() float64 {
	return float64(wordCost*c.length-c.cost) / float64(wordCost*c.length)
}

// compareCandidates puts the nearer first, and then the newer.
func compareCandidates(a, b candidate) int {
	return cmp.Or(cmp.Compare(int64(a.cost)*int64(b.length), int64(b.cost)*int64(a.length)), cmp.Compare(b.id, a.id))
}

// A ranking keeps the best candidates so far.
type ranking struct {
	top  int
	kept []candidate // best first, once there are top of them
	// bar is what a candidate must beat: the threshold, until top are kept.
	bar candidate
}

func (r *ranking) reset(top, minScore int) {
	r.top, r.kept, r.bar = top, r.kept[:0], candidate{cost: perfectScore - minScore, length: 1}
}

func (r *ranking) admits(c candidate) bool { return compareCandidates(c, r.bar) < 0 }

// reaches reports whether so many edits in so many tokens are within the bar.
func (r *ranking) reaches(edits, length int) bool {
	return int64(edits)*wordCost*int64(r.bar.length) <= int64(r.bar.cost)*int64(length)
}

// costLimit returns the highest cost that is within the bar at a length.
func (r *ranking) costLimit(length int) int {
	return int(int64(r.bar.cost) * int64(length) / int64(r.bar.length))
}

// sharedNeeded returns the fewest tokens that query and source must share, when
// the longer has the given length: each of its other tokens costs an edit.
func (r *ranking) sharedNeeded(length int) int { return length - r.costLimit(length)/wordCost }

func (r *ranking) offer(c candidate) {
	switch {
	case !r.admits(c):
	case len(r.kept) == r.top:
		at, _ := slices.BinarySearchFunc(r.kept, c, compareCandidates)
		r.kept = slices.Insert(r.kept[:r.top-1], at, c)
		r.bar = r.kept[r.top-1]
	default:
		if r.kept = append(r.kept, c); len(r.kept) == r.top {
			r.bar = r.sorted()[r.top-1]
		}
	}
}

// sorted returns the candidates, best first.
func (r *ranking) sorted() []candidate {
	slices.SortFunc(r.kept, compareCandidates)
	return r.kept
}
