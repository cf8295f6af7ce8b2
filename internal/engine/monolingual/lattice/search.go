package lattice

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/lm"
)

const (
	// beam is how many paths are kept at each unit.
	beam = 16
	// alike is how many paths may end in the same words. More than one do, so that generation
	// has drafts to choose from that differ early on.
	alike = 4
)

// A path is the phrases so far.
type path struct {
	previous       *path
	phrase         *Phrase
	state          lm.State
	lemmas         Key
	score, fluency float32
}

func (p *path) total() float32 { return p.score + float32(lemmaWeight*p.fluency) }

func (p *path) choices() (choices []monolingual.Choice) {
	for ; p.phrase != nil; p = p.previous {
		for _, c := range slices.Backward(p.phrase.Choices) {
			choices = append(choices, c)
		}
	}
	slices.Reverse(choices)
	return choices
}

// extend appends to next each path followed by each phrase.
func (l *Lattice) extend(next, paths []path, phrases []Phrase) []path {
	for i := range paths {
		for j := range phrases {
			p := paths[i]
			p.previous, p.phrase, p.score = &paths[i], &phrases[j], p.score+phrases[j].Score
			for _, c := range phrases[j].Choices {
				for _, w := range c.Option.Words {
					before := p.state
					p.fluency += l.model.LemmaModel.Score(&before, w.Lemma, &p.state)
					p.lemmas = p.lemmas.With(w.Lemma).With(uint32(w.Tag))
				}
			}
			next = append(next, p)
		}
	}
	return next
}

// prune returns a copy of the best n distinct paths, the best first.
func prune(paths []path, n int) []path {
	order := make([]*path, len(paths))
	for i := range paths {
		order[i] = &paths[i]
	}
	slices.SortStableFunc(order, func(a, b *path) int { return cmp.Compare(b.total(), a.total()) })
	kept := make([]path, 0, min(n, len(paths)))
	for _, p := range order {
		rivals := 0
		for i := range kept {
			if kept[i].lemmas == p.lemmas {
				rivals = alike
			} else if kept[i].state == p.state {
				rivals++
			}
		}
		if rivals < alike {
			kept = append(kept, *p)
			if len(kept) == n {
				break
			}
		}
	}
	return kept
}

// Join returns the n best ways to take one phrase for each slot, in order.
func (l *Lattice) Join(slots [][]Phrase, n int) []Phrase {
	paths := []path{{}}
	var scratch []path
	for _, phrases := range slots {
		scratch = l.extend(scratch[:0], paths, phrases)
		paths = prune(scratch, n)
	}
	joined := make([]Phrase, len(paths))
	for i := range paths {
		joined[i] = Phrase{paths[i].choices(), paths[i].score}
	}
	return joined
}

// Best returns the n best distinct phrases, as they read with nothing before them.
func (l *Lattice) Best(phrases []Phrase, n int) []Phrase { return l.Join([][]Phrase{phrases}, n) }

// Drafts returns the best paths through the lattice, the best first.
func (l *Lattice) Drafts() []monolingual.Draft {
	paths := make([][]path, len(l.edges)+1) // by the number of units covered
	paths[0] = []path{{state: l.model.LemmaModel.Start()}}
	var scratch []path
	for last, edges := range l.edges {
		scratch = scratch[:0]
		for _, e := range edges {
			scratch = l.extend(scratch, paths[e.start], e.phrases)
		}
		paths[last+1] = prune(scratch, beam)
	}
	whole := paths[len(l.edges)]
	for i := range whole {
		var after lm.State
		whole[i].fluency += l.model.LemmaModel.Score(&whole[i].state, lm.End, &after)
	}
	var drafts []monolingual.Draft
	for _, p := range prune(whole, beam) {
		drafts = append(drafts, monolingual.Draft{Choices: p.choices(), Score: p.total()})
	}
	return drafts
}
