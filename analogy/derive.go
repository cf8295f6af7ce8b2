package analogy

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/analogy/internal/equation"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// mostChanges is how many words of an example may be changed. The sentences
	// between it and the input double with each.
	mostChanges = 4
	// changeTrust scales a vote for each word changed, and recursionTrust for each
	// sentence on the way that is no example.
	changeTrust    = 0.5
	recursionTrust = 0.7
	// doubt is added to the equations that a ratio forms before their votes are shared
	// out, so that what one pair of examples says counts for less than what ten do.
	doubt = 2
	// carried is how many translations of a sentence on the way are built upon.
	carried = 2
	// sameWordsVotes puts an example that differs only in case or literals above what
	// other analogies collect.
	sameWordsVotes = 10
)

// A derivation leads from a near example to the input. The sentences between them are
// named by the set of the changes that they have, as bits.
type derivation struct {
	*search
	start  *example
	goal   []uint32 // the input's symbols
	script []edit.Step
	memory map[[2]int]tally
}

// derive returns the translations of the input that start from one example.
func (s *search) derive(start *example) tally {
	d := derivation{search: s, start: start, goal: s.lexicon.source(s.input.Tokens)}
	d.script = edit.Script(start.source, d.goal, edit.Costs{})
	changes, literals := 0, 0
	for _, step := range d.script {
		if d.swapsLiteral(step) {
			literals++
		} else if step.Op != edit.Match {
			changes++
		}
	}
	if changes > mostChanges {
		return nil
	}
	if literals > 0 {
		d.carryLiterals()
	}
	if changes == 0 {
		votes := sameWordsVotes * start.trust
		return tally{{target: d.start.target, count: 1, votes: votes, heaviest: votes, examples: start.ids}}
	}
	d.memory = map[[2]int]tally{}
	return d.translate(1<<changes-1, s.Recursion)
}

func (d *derivation) swapsLiteral(step edit.Step) bool {
	return step.Op == edit.Substitute && d.start.tokens[step.A].Literal() && d.input.Tokens[step.B].Literal()
}

// carryLiterals puts the input's literals in place of the example's, on both sides. A
// literal is its own translation, so this is the analogy 3 : 5 :: 3 days : 5 days.
func (d *derivation) carryLiterals() {
	e := *d.start
	e.source, e.target = slices.Clone(e.source), slices.Clone(e.target)
	for i, step := range d.script {
		if !d.swapsLiteral(step) {
			continue
		}
		for j, symbol := range d.start.target {
			if piece := d.lexicon.pieces[symbol]; e.target[j] == symbol && piece.Text == e.tokens[step.A].Text {
				piece.Text = d.input.Tokens[step.B].Text
				e.target[j] = d.lexicon.symbol(piece)
				break
			}
		}
		e.source[step.A], d.script[i].Op = d.goal[step.B], edit.Match
	}
	d.start = &e
}

// translate returns the translations of the sentence D that has a set of changes. Each
// subset of them is a way to form A : B :: C : D, with C the sentence that lacks it.
func (d *derivation) translate(set, recursion int) tally {
	if set == 0 {
		return tally{{target: d.start.target, count: 1, votes: d.start.trust, examples: d.start.ids}}
	}
	recursion = min(recursion, bits.OnesCount(uint(set))-1)
	products, known := d.memory[[2]int{set, recursion}]
	if known {
		return products
	}
	for last := set; last > 0 && d.budget > 0 && (last == set || recursion > 0); last = (last - 1) & set {
		steps := d.ratio(set, last)
		if len(steps) == 0 {
			continue
		}
		trust := 1.0
		if last != set {
			trust = recursionTrust
		}
		for range bits.OnesCount(uint(last)) {
			trust *= changeTrust
		}
		earlier := d.translate(set&^last, recursion-1)
		for _, c := range earlier[:min(len(earlier), carried)] {
			products.merge(d.apply(steps, c, trust))
		}
	}
	slices.SortStableFunc(products, func(a, b product) int { return cmp.Compare(b.votes, a.votes) })
	d.memory[[2]int{set, recursion}] = products
	return products
}

// ratio returns the targets of the pairs that differ as the sentence with a set of
// changes does from the one without the last of them.
func (d *derivation) ratio(set, last int) (steps []step) {
	var removed, added []text.Token
	var from, to []uint32
	bit, runs, inRun := 1, 0, false
	for _, s := range d.script {
		if s.Op == edit.Match {
			from, to, inRun = append(from, d.goal[s.B]), append(to, d.goal[s.B]), false
			continue
		}
		from, to = d.appendStep(from, s, set&^last&bit != 0), d.appendStep(to, s, set&bit != 0)
		if last&bit != 0 {
			if s.Op != edit.Insert {
				removed = append(removed, d.start.tokens[s.A])
			}
			if s.Op != edit.Delete {
				added = append(added, d.input.Tokens[s.B])
			}
			if !inRun {
				runs++
			}
		}
		bit, inRun = bit<<1, last&bit != 0
	}
	for _, pair := range d.pairs(removed, added) {
		if d.budget <= 0 {
			break
		}
		if a, b := d.example(pair[0]), d.example(pair[1]); a != nil && b != nil && d.analogous(a.source, b.source, from, to) {
			steps = append(steps, step{a: a.target, b: b.target, examples: pair, weight: 1})
		}
	}
	for i := range steps {
		steps[i].weight /= float64(len(steps)) + doubt
	}
	if runs == 1 {
		steps = append(steps, d.entries(removed, added)...)
	}
	return steps
}

// appendStep appends the word that a step leaves, if any, when it is taken or not.
func (d *derivation) appendStep(symbols []uint32, s edit.Step, taken bool) []uint32 {
	switch {
	case taken && s.Op != edit.Delete:
		return append(symbols, d.goal[s.B])
	case !taken && s.Op != edit.Insert:
		return append(symbols, d.start.source[s.A])
	}
	return symbols
}

// analogous reports whether four sources form an analogy in words or in characters.
// Their sums only make that likely.
func (s *search) analogous(a, b, c, d []uint32) bool {
	s.budget -= priceOfEquation
	if slices.Equal(a, b) {
		return false
	}
	l := &s.lexicon
	return equation.Holds(a, b, c, d) || equation.Holds(l.characters(a), l.characters(b), l.characters(c), l.characters(d))
}
