package ngram

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/lm"
)

const (
	// reach is the most units that a word may overtake: enough for a verb at the end of a clause.
	reach = 7
	// margin is how far below the best of its stack a hypothesis may score.
	margin = 9
	// defaultBeam is where a wider one stopped gaining on development text.
	defaultBeam = 30
)

// A Search is the method's Arranger. Its weights must not change once it has been used.
type Search struct {
	Weights Weights

	model      *Model
	insertions map[string][]step // by tense
	beam       int
	margin     float32
	sentence   *monolingual.Sentence
	places     []place
	stacks     []stack // by the number of units covered, and one more for those that have just put in a word
}

// NewSearch returns a search with the untuned weights.
func (m *Model) NewSearch() *Search {
	return &Search{Weights: untuned(), model: m, insertions: map[string][]step{}, beam: defaultBeam, margin: margin}
}

// A place is what the search knows of a unit.
type place struct {
	steps, insertions []step
	omission          *step
	estimate          float32
	chunk             int
	chunkSymbol       uint32
	wall              int // the next anchored unit, from this one on
}

// Arrange returns the best drafts of a sentence.
func (s *Search) Arrange(sentence *monolingual.Sentence) []monolingual.Draft {
	start := s.load(sentence)
	s.stacks[0].add(start, s.margin)
	n := len(sentence.Units)
	for covered := range n {
		// Those that have just put in a word have paid for it and not yet gained, so they compete apart.
		inserted := &s.stacks[n+1]
		inserted.reset()
		for _, h := range s.stacks[covered].best(s.beam) {
			s.expand(h, covered)
			next := hypothesis{state: h.state, previous: h, score: h.score, rest: h.rest}
			for i := range s.places[h.first].insertions {
				s.take(next, &s.places[h.first].insertions[i], inserted)
			}
		}
		for _, h := range inserted.best(s.beam) {
			s.expand(h, covered)
		}
	}
	return drafts(s.stacks[n].best(s.beam))
}

// load prepares the places and the stacks, and returns the empty hypothesis.
func (s *Search) load(sentence *monolingual.Sentence) *hypothesis {
	m, units := s.model, sentence.Units
	s.sentence, s.places = sentence, make([]place, len(units))
	start := &hypothesis{state: state{chunk: -1, lemmas: m.LemmaModel.Start(), tags: m.tagModel.Start(), chunks: m.chunkModel.Start()}}
	for i, c := range sentence.Chunks {
		symbol, _ := m.chunkNames.ID(chunkName(sentence.Tree, c))
		for unit := c.Start; unit < c.End; unit++ {
			p := &s.places[unit]
			*p = place{steps: s.stepsAt(unit), omission: s.omission(unit), chunk: i, chunkSymbol: symbol}
			p.estimate = p.steps[slices.IndexFunc(p.steps, func(st step) bool { return st.covers == 1 })].estimate
			start.rest += p.estimate
		}
	}
	s.findWalls()
	for len(s.stacks) < len(units)+2 {
		s.stacks = append(s.stacks, stack{})
	}
	for i := range len(units) + 1 {
		s.stacks[i].reset()
	}
	return start
}

// findWalls cuts the sentence at its anchored units, and gives each stretch the insertions of its tense.
func (s *Search) findWalls() {
	units := s.sentence.Units
	for first, wall := 0, 0; first < len(units); first = wall + 1 {
		for wall = first; wall < len(units) && !units[wall].Anchored; {
			wall++
		}
		tense := s.tenseOf(units[first:wall])
		if s.insertions[tense] == nil {
			s.insertions[tense] = s.insertionsIn(tense)
		}
		for unit := first; unit <= wall && unit < len(units); unit++ {
			s.places[unit].wall, s.places[unit].insertions = wall, s.insertions[tense]
		}
	}
}

// expand goes on from a hypothesis by every unit in reach. None overtakes an anchored one.
func (s *Search) expand(h *hypothesis, covered int) {
	at := &s.places[h.first]
	if at.omission != nil && (h.step == nil || h.step.covers > 0) {
		next := hypothesis{state: h.state, previous: h, score: h.score, rest: h.rest - at.estimate}
		next.cover(h.first, 1)
		s.take(next, at.omission, &s.stacks[covered+1])
	}
	for unit := h.first; unit == h.first || unit < min(at.wall, h.first+reach+1); unit++ {
		if h.covers(unit) {
			continue
		}
		moved := [2]hypothesis{s.move(h, unit, passedByOther), s.move(h, unit, passedByVerb)}
		for i := range s.places[unit].steps {
			st := &s.places[unit].steps[i]
			if h.beyond>>(unit-h.first)&(1<<st.covers-1) != 0 || unit > h.first && unit+st.covers > at.wall {
				continue
			}
			next := &moved[0]
			if st.verb {
				next = &moved[1]
			}
			rest := h.rest
			for _, p := range s.places[unit : unit+st.covers] {
				rest -= p.estimate
			}
			// No context makes up for all of a word's rarity.
			if to := &s.stacks[covered+st.covers]; next.score+rest+(st.score+st.estimate)/2 >= to.floor {
				taken := *next
				taken.rest = rest
				taken.cover(unit, st.covers)
				s.take(taken, st, to)
			}
		}
	}
}

// move returns the hypothesis that is about to translate a unit, with what its place costs.
func (s *Search) move(h *hypothesis, unit, passedBy int) hypothesis {
	next := hypothesis{state: h.state, previous: h, score: h.score}
	to := &s.places[unit]
	for passed := h.first; passed < unit; passed++ {
		switch {
		case h.covers(passed):
		case s.places[passed].chunk == to.chunk && passedBy != passedByVerb:
			next.values[passedInChunk]++
		default:
			next.values[passedBy]++
		}
	}
	// A run of words that moves together is one move.
	if unit > h.first && (h.step == nil || h.step.choice.Unit+h.step.covers != unit) {
		next.values[moves] = 1
	}
	if to.chunk != h.chunk {
		if h.chunk >= 0 && !s.finished(h, h.chunk) {
			next.values[brokenChunks] = 1
		}
		next.chunk, next.values[chunkModel] = to.chunk, s.model.chunkModel.Score(&h.chunks, to.chunkSymbol, &next.chunks)
	}
	next.score += s.Weights.dot(&next.values)
	return next
}

func (s *Search) finished(h *hypothesis, chunk int) bool {
	c := s.sentence.Chunks[chunk]
	for unit := max(c.Start, h.first); unit < c.End; unit++ {
		if !h.covers(unit) {
			return false
		}
	}
	return true
}

// take writes a step's words after a hypothesis that covers its units already.
func (s *Search) take(h hypothesis, st *step, to *stack) {
	var lemmas, tags float32
	write := func(lemma, symbol uint32) {
		before := h.state
		lemmas += s.model.LemmaModel.Score(&before.lemmas, lemma, &h.lemmas)
		tags += s.model.tagModel.Score(&before.tags, symbol, &h.tags)
	}
	for i, lemma := range st.lemmas {
		write(lemma, st.symbols[i])
	}
	if h.first == len(s.places) {
		write(lm.End, lm.End)
	}
	h.step, h.values[lemmaModel], h.values[tagModel] = st, lemmas, tags
	h.score += st.score + float32(s.Weights[lemmaModel]*lemmas) + float32(s.Weights[tagModel]*tags)
	to.add(&h, s.margin)
}
