package treelet

import (
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A Translation is a string of target words with its scores. It can be asked for its steps
// until the decoder is used again.
type Translation struct {
	Words    []uint32
	Features Vector
	Score    float32
	origins  []*ruleWord       // in order; a given one may stand for several words
	steps    []*decoder.Option // in their stead, if the input was cut
}

// Plausibility is the geometric mean, per word, of the channel and language-model
// probabilities, flattened to spread over 0..1.
func (t *Translation) Plausibility() float64 {
	const flatten = 8
	return numeric.Exp(float64(t.Features[phrasal.Forward]+t.Features[fluency]) / float64(len(t.Words)) / flatten)
}

// A detour is a derivation that follows another up to a place, in the order of a walk down from
// the top, takes a given hypothesis there, and the best from then on.
type detour struct {
	before []int32
	taken  int32
	score  float32
}

// list returns up to n distinct translations, beginning with the hypothesis at the top.
func (d *Decoder) list(top int32, n int) (translations []Translation) {
	if top < 0 {
		return nil
	}
	const patience = 4 // derivations for each translation wanted
	detours := []detour{{taken: top, score: d.hypotheses[top].score}}
	d.queue = append(d.queue[:0], 0)
	d.seen.Reset(n)
	for tried := 0; len(d.queue) > 0 && len(translations) < n && tried < patience*n; tried++ {
		w := walk{Decoder: d, detour: detours[d.queue.pop()]}
		w.Score = w.score
		w.visit(top)
		if _, repeated := d.seen.Intern(numeric.HashWords(w.Words), 0); !repeated && len(w.Words) > 0 {
			translations = append(translations, w.Translation)
		}
		for place := len(w.before); place < len(w.visited); place++ {
			if h := &d.hypotheses[w.visited[place]]; h.next >= 0 {
				next := detour{w.visited[:place], h.next, w.score + (d.hypotheses[h.next].score - h.score)}
				d.queue.push(rankOf(next.score, len(detours)))
				detours = append(detours, next)
			}
		}
	}
	return translations
}

// A walk reads a translation off a detour.
type walk struct {
	*Decoder
	detour
	Translation
	visited []int32
}

func (w *walk) visit(index int32) {
	if place := len(w.visited); place < len(w.before) {
		index = w.before[place]
	} else if place == len(w.before) {
		index = w.taken
	}
	w.visited = append(w.visited, index)
	h := &w.hypotheses[index]
	w.add(pairFeatures, h.ordering[:])
	w.Features[fluency] += h.gain
	if h.rule != nil {
		w.add(0, h.rule.plain.features[:])
		if h.rule.extra != nil {
			w.add(0, h.rule.extra.features[:])
		}
	}
	for _, piece := range h.pieces {
		if piece >= 0 {
			w.visit(piece)
		} else if word := &h.rule.words[^piece]; word.option.given != nil {
			w.Words, w.origins = append(w.Words, word.option.given.Words()...), append(w.origins, word)
		} else if word.word != blank {
			w.Words, w.origins = append(w.Words, word.word), append(w.origins, word)
		}
	}
}

func (w *walk) add(first int, values []float32) {
	for i, value := range values {
		w.Features[first+i] += value
	}
}

// Steps returns a translation as phrases. Neighbouring words of one pair make one phrase, as
// long as their sources are neighbours too.
func (d *Decoder) Steps(t *Translation) (steps []*decoder.Option) {
	if t.steps != nil {
		return t.steps
	}
	var step *decoder.Option
	for k, w := range t.origins {
		if w.option.given != nil {
			steps = append(steps, w.option.given)
			continue
		}
		position := int32(d.tree.nodes[w.source].position)
		if k == 0 || t.origins[k-1].option != w.option || step.Length == decoder.MaxPhrase || position < step.Start-1 || position > step.End {
			step = &decoder.Option{Phrase: &decoder.Phrase{}, Start: position, End: position}
			copy(step.Examples[:], w.option.examples[:])
			steps = append(steps, step)
		}
		if position < step.Start {
			for i, from := range step.From[:step.Length] {
				step.From[i] += int8(numeric.OneIf(from >= 0))
			}
		}
		step.Start, step.End = min(step.Start, position), max(step.End, position+1)
		if step.Target[step.Length], step.From[step.Length] = w.word, int8(position-step.Start); w.loose {
			step.From[step.Length] = -1
		}
		step.Length++
	}
	return steps
}
