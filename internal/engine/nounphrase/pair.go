package nounphrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// A tokenLink joins a source token, at 0, to a target token, at 1.
type tokenLink [2]int

// parallelPhrases returns the noun phrases of both sides, broken up where one is linked to several.
func (p *parsed) parallelPhrases(links []tokenLink) (sources, targets []stretch) {
	finders := [2]*finder{p.source, p.target}
	phrases := [2][]stretch{p.source.phrases(), p.target.phrases()}
	// Breaking up one side's may call for breaking up the other's.
	for changed := true; changed; {
		changed = false
		for side, f := range finders {
			var parts []stretch
			for _, s := range phrases[side] {
				if rest, ok := f.peel(s); ok && len(partners(s, side, links, phrases[1-side])) > 1 {
					parts, changed = f.keep(parts, s, rest), true
				} else {
					parts = append(parts, s)
				}
			}
			phrases[side] = inOrder(parts)
		}
	}
	return phrases[0], phrases[1]
}

// matches returns the words of the noun phrases whose links all go to one on the other side and
// back, and how many noun phrases the source has in all.
func (p *parsed) matches() (matches []bitext.Box, found int) {
	links := p.tokenLinks()
	sources, others := p.parallelPhrases(links)
	for _, source := range sources {
		targets := partners(source, 0, links, others)
		if len(targets) != 1 || slices.ContainsFunc(links, func(l tokenLink) bool { return source.has(l[0]) != targets[0].has(l[1]) }) {
			continue
		}
		if start, end, ok := wordsIn(source, p.tokens); ok {
			matches = append(matches, bitext.Box{Start: start, End: end, TargetStart: targets[0].start, TargetEnd: targets[0].end})
		}
	}
	return matches, len(sources)
}

// partners returns those of the other side's phrases that a stretch has links to.
func partners(s stretch, side int, links []tokenLink, others []stretch) (linked []stretch) {
	for _, other := range others {
		if slices.ContainsFunc(links, func(l tokenLink) bool { return s.has(l[side]) && other.has(l[1-side]) }) {
			linked = append(linked, other)
		}
	}
	return linked
}

// tokenLinks leaves out the links of punctuation, which are often wrong.
func (p *parsed) tokenLinks() (links []tokenLink) {
	for i, span := range p.Source.Spans {
		for j := int(span.First); j <= int(span.Last); j++ {
			if source, target := p.punctuation(i, j); p.Linked(i, j) && !source && !target {
				links = append(links, tokenLink{p.tokens[i], j})
			}
		}
	}
	return links
}

func (p *parsed) punctuation(i, j int) (source, target bool) {
	return isPunctuation(&p.source.tree[p.tokens[i]]), isPunctuation(&p.target.tree[j])
}

// cut returns a box as a pair of its own, with no link between a word and punctuation.
func (p *parsed) cut(b bitext.Box) bitext.Pair {
	part := func(s *bitext.Sentence, start, end int) bitext.Sentence {
		return bitext.Sentence{Words: s.Words[start:end], Forms: s.Forms[start:end]}
	}
	var links []align.Link
	for i := b.Start; i < b.End; i++ {
		for j := b.TargetStart; j < b.TargetEnd; j++ {
			if source, target := p.punctuation(i, j); p.Linked(i, j) && source == target {
				links = append(links, align.Link{Source: uint16(i - b.Start), Target: uint16(j - b.TargetStart)})
			}
		}
	}
	pair := bitext.Pair{Facts: p.Facts, Source: part(&p.Source, b.Start, b.End), Target: part(&p.Target, b.TargetStart, b.TargetEnd)}
	pair.SetLinks(links)
	return pair
}
