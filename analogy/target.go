package analogy

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/analogy/internal/equation"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// highestDegree allows two changes within a sentence. Solutions in more pieces are
	// accidents of shared words.
	highestDegree = 5
	// highestCharacterDegree allows one, and characterTrust is what such a solution's
	// vote is worth.
	highestCharacterDegree = 3
	characterTrust         = 0.3
	// mostAmbiguous is how many solutions an equation may have and still say something.
	mostAmbiguous = 4
	// entryTrust is the worth of a pair of glosses, against one of examples.
	entryTrust = 0.3
	// longestEntry is the most words that are glossed together.
	longestEntry = 3
	// mostCoined is how many equations of a ratio are tried in characters, which is slow.
	mostCoined = 2
	// pieceTrust scales a vote for each piece beyond the three that one change takes.
	pieceTrust = 0.7
)

// A step is the A and B of an equation among targets.
type step struct {
	a, b     []uint32
	examples [2]uint32
	weight   float64
	glossed  bool // they are a few words, which have no capital of a sentence's start
}

// apply solves the equation of each step with a translation of C.
func (s *search) apply(steps []step, c product, trust float64) (products tally) {
	for i, step := range steps {
		if s.budget <= 0 {
			break
		}
		if step.glossed && step.a[0] != c.target[0] && s.capital(step.a[0]) == c.target[0] {
			step.a, step.b = s.capitalised(step.a), s.capitalised(step.b)
		}
		solutions, worth := s.solve(step.a, step.b, c.target)
		if solutions == nil && !step.glossed && len(products) == 0 && i < mostCoined {
			solutions, worth = s.coin(step.a, step.b, c.target), characterTrust
		}
		for _, solution := range solutions {
			if len(solution) == 0 || stutters(solution, step.b, c.target) {
				continue
			}
			if s.capital(c.target[0]) == c.target[0] && text.ShapeOf(s.lexicon.pieces[solution[0]].Text) == text.Lower {
				solution[0] = s.capital(solution[0])
			}
			votes := trust * worth * c.votes * step.weight / float64(len(solutions))
			products.add(product{solution, 1, votes, votes, slices.Concat(step.examples[:], c.examples)})
		}
	}
	return products
}

// stutters reports whether a solution says a word twice running, as neither of the
// terms that it is made of does. That is what a seam in the wrong place looks like.
func stutters(solution, b, c []uint32) bool {
	repeats := func(symbols []uint32) bool { return len(slices.Compact(slices.Clone(symbols))) < len(symbols) }
	return repeats(solution) && !repeats(b) && !repeats(c)
}

// solve returns the solutions in words that have the least degree and of those the fewest
// seams, and what their votes are worth.
func (s *search) solve(a, b, c []uint32) (solutions [][]uint32, worth float64) {
	if s.budget -= priceOfEquation; !equation.Covered(a, b, c) {
		return nil, 0
	}
	solutions, degree := s.smoothest(a, b, c, highestDegree)
	worth = 1
	for range degree - 3 {
		worth *= pieceTrust
	}
	return solutions, worth
}

func (s *search) smoothest(a, b, c []uint32, highest int) (solutions [][]uint32, degree int) {
	price := equation.Size(a, b, c) / cellsPerUnit
	if price > s.budget {
		return nil, 0
	}
	s.budget -= price
	degree, solvable := s.solver.Set(a, b, c)
	if !solvable || degree > highest {
		return nil, 0
	}
	fewest := 0
	s.solver.Each(degree, func(d []uint32) {
		if s.budget--; slices.ContainsFunc(solutions, func(x []uint32) bool { return slices.Equal(x, d) }) {
			return
		}
		seams := equation.Seams(a, b, c, d)
		if solutions == nil || seams < fewest {
			solutions, fewest = solutions[:0], seams
		}
		if seams == fewest && len(solutions) <= mostAmbiguous {
			solutions = append(solutions, slices.Clone(d))
		}
	})
	if len(solutions) > mostAmbiguous {
		return nil, 0
	}
	return solutions, degree
}

// coin solves in characters, which can inflect a word as no example does. Solutions
// with a word that does not exist are dropped.
func (s *search) coin(a, b, c []uint32) (solutions [][]uint32) {
	if s.Known == nil {
		return nil
	}
	found, _ := s.smoothest(s.lexicon.characters(a), s.lexicon.characters(b), s.lexicon.characters(c), highestCharacterDegree)
	for _, characters := range found {
		sentence := s.Target.Split(spell(characters))
		if !slices.ContainsFunc(sentence.Tokens, func(t text.Token) bool { return t.Kind == text.Word && !s.Known(t.Text) }) {
			solutions = append(solutions, s.lexicon.target(s.Target, sentence))
		}
	}
	return solutions
}

func (s *search) capital(symbol uint32) uint32 {
	piece := s.lexicon.pieces[symbol]
	piece.Text = s.Target.Recase(piece.Text, text.Title)
	return s.lexicon.symbol(piece)
}

func (s *search) capitalised(symbols []uint32) []uint32 {
	return append([]uint32{s.capital(symbols[0])}, symbols[1:]...)
}

// A rendering is a gloss as symbols.
type rendering struct {
	target  []uint32
	share   float64
	example uint32
}

// entries returns the steps from the glosses of some words to those of others.
func (s *search) entries(removed, added []text.Token) (steps []step) {
	if s.Glosses == nil || min(len(removed), len(added)) == 0 || max(len(removed), len(added)) > longestEntry {
		return nil
	}
	for _, b := range s.gloss(added) {
		for _, a := range s.gloss(removed) {
			steps = append(steps, step{a.target, b.target, [2]uint32{a.example, b.example}, entryTrust * b.share, true})
		}
	}
	return steps
}

func (s *search) gloss(words []text.Token) []rendering {
	var key strings.Builder
	for i := range words {
		key.WriteString(words[i].Key + " ")
	}
	renderings, known := s.glosses[key.String()]
	if known {
		return renderings
	}
	s.budget -= priceOfGlosses
	glosses, err := s.Glosses(words)
	if err != nil {
		s.fail(err)
	}
	for _, gloss := range glosses {
		r := rendering{share: gloss.Share, example: gloss.Example}
		for _, piece := range gloss.Target {
			r.target = append(r.target, s.lexicon.symbol(piece))
		}
		renderings = append(renderings, r)
	}
	s.glosses[key.String()] = renderings
	return renderings
}
