package nounphrase

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/weighting"
)

// ListConstituents lists the phrase pairs of a corpus, where one with a constituent on both sides
// counts 1 and any other counts as given (Koehn, Och and Marcu 2003, sections 3.2 and 4.2).
// At 0 the others are left out.
func ListConstituents(ctx context.Context, c *Corpus, others float32) (*bitext.Listing, error) {
	type entry struct {
		pair   *bitext.Pair
		listed []bitext.Listed
	}
	var pairs []bitext.Pair
	var listed [][]bitext.Listed
	err := eachParsed(ctx, c, func(p *parsed) entry { return entry{p.Pair, p.phrasePairs(others)} },
		func(e entry) { pairs, listed = append(pairs, *e.pair), append(listed, e.listed) })
	if err != nil {
		return nil, err
	}
	weighting.Normalise(listed) // so that counts stay comparable with those of examples added later
	return bitext.NewListing(pairs, listed), nil
}

func (p *parsed) phrasePairs(others float32) (kept []bitext.Listed) {
	sources, targets := map[[2]int]bool{}, map[[2]int]bool{}
	for _, s := range p.source.constituents() {
		if start, end, ok := wordsIn(s, p.tokens); ok {
			sources[[2]int{start, end}] = true
		}
	}
	for _, s := range p.target.constituents() {
		targets[[2]int{s.start, s.end}] = true
	}
	var listed []bitext.Listed
	for start := range p.Source.Words {
		for end := start + 1; end <= min(len(p.Source.Words), start+decoder.MaxPhrase); end++ {
			first := len(kept)
			listed = p.AppendListed(listed[:0], start, end)
			for _, l := range listed {
				// A compound's part is a word too.
				if b := l.Box(); end-start > 1 && !sources[[2]int{start, end}] || !targets[[2]int{b.TargetStart, b.TargetEnd}] {
					l.Weight = others
				}
				if l.Weight > 0 {
					kept = append(kept, l)
				}
			}
			if len(kept) > first {
				kept[first].Loose = 0 // the occurrence counts, though its tightest pair may be gone
			}
		}
	}
	return kept
}

// constituents returns what a phrase-structure tree would have nodes for, some of it twice: each
// word; each subtree, also without the function words and the subject that lead it; and those
// of a noun as far as the noun itself.
func (f *finder) constituents() (all []stretch) {
	for head := range f.tree {
		s := f.subtree(head)
		all = append(all, stretch{head, head, head + 1}, s)
		for s.end-1 > head && isPunctuation(&f.tree[s.end-1]) {
			s.end--
		}
		for _, child := range slices.Concat(f.children[head], []int{head}) {
			if all = append(all, s); f.nounAt(head) {
				all = append(all, stretch{head, s.start, head + 1})
			}
			if child >= head || !f.related(child, "case", "mark", "cc", "punct", "nsubj", "expl", "aux") {
				break
			}
			s.start = f.spans[child][1]
		}
	}
	return all
}
