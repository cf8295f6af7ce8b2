package greedy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// Steps returns a hypothesis as the renderer takes it, with the examples behind each word.
func (d *Decoder) Steps(h *Hypothesis) []*decoder.Option {
	steps := make([]*decoder.Option, len(h.cepts))
	before := bitext.Boundary
	for i, c := range h.cepts {
		switch {
		case c.given != nil:
			steps[i] = c.given
		case c.fertility == 0:
			steps[i] = newOption(0, 0, phrasal.Extracted, c.word)
			steps[i].From[0], steps[i].Examples = -1, d.containing([]uint32{before, c.word}, []uint32{c.word})
		default:
			steps[i] = d.fertileStep(&c)
		}
		before = c.word
	}
	return steps
}

// fertileStep credits a word to the source word that explains it best.
func (d *Decoder) fertileStep(c *cept) *decoder.Option {
	main := c.positions[0]
	for _, position := range c.sources() {
		if d.lexical(position, c.word).log > d.lexical(main, c.word).log {
			main = position
		}
	}
	start, end := main, main+1 // a span is one stretch, so it leaves out what lies apart
	for slices.Contains(c.sources(), start-1) {
		start--
	}
	for slices.Contains(c.sources(), end) {
		end++
	}
	step := newOption(int(start), int(end), phrasal.Extracted, c.word)
	step.From[0], step.Examples = int8(main-start), d.linking(d.words[main].ID, c.word)
	return step
}

// witnesses are the ids of some examples, then zeros.
type witnesses = [decoder.Witnesses]uint32

// cite adds an example, and reports whether there is room for more.
func cite(w *witnesses, id uint32) bool {
	if free := slices.Index(w[:], 0); free >= 0 && !slices.Contains(w[:], id) {
		w[free] = id
	}
	return w[len(w)-1] == 0
}

// linking returns examples in which two words are linked, or else just occur together.
func (m *Model) linking(source, target uint32) witnesses {
	var linked, together witnesses
	rarer, inTarget := source, m.Corpus.TargetCount(target) < m.Corpus.SourceCount(source)
	if inTarget {
		rarer = target
	}
	for pair, at := range m.Corpus.Sample(inTarget, []uint32{rarer}, sampled) {
		j, i := at, slices.Index(pair.Target.Words, target)
		if inTarget {
			j, i = slices.Index(pair.Source.Words, source), at
		}
		if i < 0 || j < 0 {
			continue
		}
		if cite(&together, pair.Example); pair.Linked(j, i) && !cite(&linked, pair.Example) {
			break
		}
	}
	if linked[0] == 0 {
		return together
	}
	return linked
}

// containing returns examples whose targets have the first of some runs of words that any has.
func (m *Model) containing(runs ...[]uint32) (found witnesses) {
	for i := 0; i < len(runs) && found[0] == 0; i++ {
		for pair := range m.Corpus.Sample(true, runs[i], sampled) {
			if !cite(&found, pair.Example) {
				break
			}
		}
	}
	return found
}
