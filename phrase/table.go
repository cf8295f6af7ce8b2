package phrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// Entries returns the translations that a search would be offered for a run of source
// words, but for the empty one. They are valid until the decoder is next used.
func (d *Decoder) Entries(words []uint32) (entries []phrasal.Entry) {
	found := occurrences{ranges: make([]bitext.Range, len(d.model.corpus.Segments))}
	for i, segment := range d.model.corpus.Segments {
		found.ranges[i] = segment.Source.Find(words)
		found.total += found.ranges[i].Len()
	}
	d.arena = d.arena[:0]
	f := d.extractor.fragment(words, found, &d.arena)
	// An occurrence gives several pairs where words beside it have no link. The search
	// lets each have all of it, and a table shares it out.
	pairs := float32(0)
	for i := range d.extractor.tallies {
		if t := &d.extractor.tallies[i]; t.box.Width() > 0 {
			pairs += t.count
		}
	}
	for i := range f.candidates {
		c := &f.candidates[i]
		if c.Length == 0 || slices.ContainsFunc(entries, func(e phrasal.Entry) bool { return slices.Equal(e.Target, c.Words()) }) {
			continue
		}
		entries = append(entries, entryOf(&c.Phrase, c.count, pairs))
	}
	return entries
}

func entryOf(p *decoder.Phrase, count, pairs float32) phrasal.Entry {
	e := phrasal.Entry{Target: p.Words(), From: p.From[:p.Length], TargetCount: 1 / p.Scores[phrasal.TargetRarity], SourceCount: pairs, Count: count}
	e.Scores = [4]float64{
		float64(count / e.TargetCount), numeric.Exp(float64(p.Scores[phrasal.LexicalBackward])),
		float64(count / pairs), numeric.Exp(float64(p.Scores[phrasal.LexicalForward])),
	}
	return e
}
