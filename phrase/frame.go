package phrase

import (
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// Fill returns the best translation that consists of the parts, in their order, with
// the given words credited to an example. The language models see the whole, and so
// choose fillings that fit their seams. There must be at least one word.
func (d *Decoder) Fill(parts []decoder.Part, example uint32) decoder.Derivation {
	// The search runs over a stand-in sentence, with one position for each given
	// word and for each source word of a gap.
	length := 0
	for _, part := range parts {
		length += max(1, part.End-part.Start)
	}
	problem := &d.frame.problem
	problem.Reset(length)
	sources := make([]int32, 0, length)
	for _, part := range parts {
		problem.Wall(len(sources))
		if part.IsGap() {
			d.offer(problem, part.Start, part.End, len(sources)-part.Start)
			for position := part.Start; position < part.End; position++ {
				sources = append(sources, int32(position))
			}
			continue
		}
		given := d.newPhrase()
		given.Target[0], given.Length = part.Word, 1
		d.model.streams.Prepare(given)
		option := problem.Add(len(sources), len(sources)+1, given)
		option.Tag, option.Witness = phrasal.Given, example
		sources = append(sources, int32(part.From))
	}

	filled := d.run(&d.frame, 1)[0]
	steps := make([]*decoder.Option, len(filled.Steps))
	for i, step := range filled.Steps {
		moved := *step
		if moved.Start, moved.End = sources[step.Start], sources[step.End-1]+1; moved.Start < 0 {
			moved.Start, moved.From[0] = 0, -1
		}
		steps[i] = &moved
	}
	filled.Steps = steps
	return filled
}
