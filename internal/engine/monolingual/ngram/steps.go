package ngram

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// mostSteps is how many are tried at a unit, for each number of units that they cover.
	mostSteps = 24
	// contextGain is the share of a word's rarity that is left once the models know its context.
	contextGain = 0.7
)

// A step is an option with one of its inflections, a word put in, or a unit left out.
type step struct {
	choice          monolingual.Choice // with no option for a unit left out
	covers          int
	lemmas, symbols []uint32
	values          Weights // those that do not depend on the context
	score           float32
	estimate        float32 // the score, with a guess at the n-gram models
	verb            bool
}

func (s *Search) newStep(c monolingual.Choice) step {
	m, o := s.model, c.Option
	upos := m.UPOS(c.Tag)
	st := step{choice: c, covers: o.Covers, verb: upos == "VERB" || upos == "AUX"}
	for i, w := range o.Words {
		if i == o.Head {
			w.Tag = c.Tag
		}
		symbol, itself := m.symbol(w)
		if !itself {
			// A tag that a lemma was not seen with gets a share of its other occurrences.
			const unseen, borrowed = 0.3, 0.02
			count := float32(m.WordCount(w)) + unseen + float32(borrowed*float32(m.Count(w.Lemma)))
			st.values[tagModel] += min(0, numeric.Log32(count/float32(m.TagCount(w.Tag)+1)))
		}
		st.lemmas, st.symbols = append(st.lemmas, w.Lemma), append(st.symbols, symbol)
	}
	st.values[dictionaryWeight], st.values[rarity], st.values[words] = o.Weight, o.Rarity, float32(len(o.Words))
	return st
}

func (s *Search) weigh(st *step) {
	st.score = s.Weights.dot(&st.values)
	guess := float32(contextGain*st.values[rarity]) * (s.Weights[lemmaModel] + s.Weights[tagModel])
	st.estimate = st.score - float32(s.Weights[tagModel]*st.values[tagModel]) - float32(guess)
}

// stepsAt returns the ways to translate from a unit on, the most promising first.
func (s *Search) stepsAt(unit int) (steps []step) {
	u := &s.sentence.Units[unit]
	for i := range u.Options {
		o := &u.Options[i]
		company := s.model.company(s.sentence, unit, o)
		for _, inflection := range o.Inflections {
			st := s.newStep(monolingual.Choice{Unit: unit, Option: o, Tag: inflection.Tag})
			st.values[tagMapping], st.values[collocation], st.values[expressions] = inflection.Weight, company, float32(o.Covers-1)
			s.weigh(&st)
			steps = append(steps, st)
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(b.estimate, a.estimate) })
	kept := map[int]int{} // by length, since only those of one length compare
	return slices.DeleteFunc(steps, func(st step) bool {
		kept[st.covers]++
		return kept[st.covers] > mostSteps
	})
}

// omission returns the step that leaves a unit out, or nil if it must stay.
func (s *Search) omission(unit int) *step {
	u, st := &s.sentence.Units[unit], &step{covers: 1}
	switch upos := s.sentence.Tree[unit].UPOS; {
	case !u.Optional:
		return nil
	case u.Anchored:
		st.values[droppedComma] = 1
	case upos == "AUX":
		st.values[droppedAuxiliary] = 1
	case upos == "PRON":
		st.values[droppedPronoun] = 1
	default:
		st.values[droppedOther] = 1
	}
	s.weigh(st)
	return st
}

// insertionsIn returns the steps that put a word into a clause of some tense.
func (s *Search) insertionsIn(tense string) (steps []step) {
	for _, packed := range s.model.insertions {
		w := unpack(packed)
		st := s.newStep(s.model.Insertion(w))
		switch s.model.UPOS(w.Tag) {
		case "AUX":
			st.values[addedAuxiliary] = 1
		case "PRON":
			st.values[addedPronoun] = 1
		default:
			st.values[addedOther] = 1
		}
		if own := s.model.Feature(w.Tag, "Tense"); own != "" && own != tense {
			st.values[addedTense] = 1
		}
		s.weigh(&st)
		steps = append(steps, st)
	}
	return steps
}

// tenseOf returns Past if the likeliest option of one of some units is, and else Pres.
func (s *Search) tenseOf(units []monolingual.Unit) string {
	for i := range units {
		if o := &units[i].Options[0]; s.model.Feature(o.HeadWord().Tag, "Tense") == "Past" {
			return "Past"
		}
	}
	return "Pres"
}
