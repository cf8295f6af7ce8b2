// Package weighting counts each occurrence of a phrase pair by how far it can be trusted,
// in the ways of Klasinas (2005, section 4.3). Most ask how well the two directions of
// the word alignment agree.
//
// It costs two trainings of the aligner, and twelve bytes for each occurrence. Weights are
// scaled to a mean of 1, which changes no relative frequency, and keeps counts comparable
// with those of examples added later. The thesis does not say which side gives a pair its
// length; here it is the longer one.
package weighting

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Scheme is a way of weighting.
type Scheme int

// The schemes. The first is the control.
const (
	Equal          Scheme = iota // every occurrence counts 1
	BySentence                   // by the share of the example's links that both directions have
	BySentenceStep               // the same, in steps
	ByPhrase                     // by that share among the pair's own words
	ByLength                     // longer pairs count more
	BothDirections               // pairs from each direction's own links, at 2 to 1
)

// Names returns the name of each Scheme, in order. All but the first are the thesis's.
func Names() []string { return []string{"equal", "weight", "weight_d", "exact", "lenwe", "cor_icor"} }

// directions are an example's links before they are merged.
type directions struct {
	base    []align.Link // each source word has one at most
	inverse []align.Link // each target word has one at most
}

// List returns the weighted phrase pairs of a corpus, whose words are in the vocabularies.
func List(ctx context.Context, scheme Scheme, corpus *bitext.Corpus, source, target *vocab.Vocabulary, threads int) (*bitext.Listing, error) {
	pairs := corpus.Pairs()
	words := make([]align.Pair, len(pairs))
	for i := range pairs {
		words[i] = align.Pair{Source: pairs[i].Source.Words, Target: pairs[i].Target.Words}
	}
	var links [2][][]align.Link
	for side, heuristic := range [...]align.Heuristic{align.TargetToSource, align.SourceToTarget} {
		var err error
		if scheme == Equal || scheme == ByLength {
			links[side] = make([][]align.Link, len(pairs))
		} else if _, links[side], err = align.Train(ctx, words, source, target, align.Options{Heuristic: heuristic, Threads: threads}); err != nil {
			return nil, err
		}
	}
	listed := make([][]bitext.Listed, len(pairs))
	err := parallel.For(ctx, threads, len(pairs), func(_, i int) error {
		listed[i] = scheme.weigh(&pairs[i], directions{withTwins(&pairs[i], links[0][i]), withTwins(&pairs[i], links[1][i])})
		return nil
	})
	if err != nil {
		return nil, err
	}
	Normalise(listed)
	return bitext.NewListing(pairs, listed), nil
}

// withTwins replaces the aligner's links of literals by the pair's own, which join twins.
func withTwins(p *bitext.Pair, links []align.Link) []align.Link {
	links = slices.DeleteFunc(links, func(l align.Link) bool {
		return (p.Source.Forms[l.Source]|p.Target.Forms[l.Target])&bitext.Literal != 0
	})
	for i, span := range p.Source.Spans {
		if p.Source.Forms[i]&bitext.Literal != 0 && span.Aligned() {
			links = append(links, align.Link{Source: uint16(i), Target: uint16(span.First)})
		}
	}
	return links
}

// weigh returns the phrase pairs of one example.
func (s Scheme) weigh(p *bitext.Pair, d directions) []bitext.Listed {
	if s == BothDirections {
		return extractBoth(*p, d)
	}
	listed, words := extract(p), agreementOf(p, d)
	for i := range listed {
		switch l, box := &listed[i], listed[i].Box(); s {
		case BySentence:
			l.Weight = sentenceWeight(words.share())
		case BySentenceStep:
			l.Weight = steppedWeight(words.share())
		case ByPhrase:
			l.Weight = words[box.Start:box.End].phraseWeight()
		case ByLength:
			l.Weight = lengthWeight(max(box.End-box.Start, box.Width()))
		}
	}
	return listed
}

func extract(p *bitext.Pair) (listed []bitext.Listed) {
	for start := range p.Source.Words {
		for end := start + 1; end <= min(len(p.Source.Words), start+decoder.MaxPhrase); end++ {
			listed = p.AppendListed(listed, start, end)
		}
	}
	return listed
}

// extractBoth takes pairs from each direction apart, at the best ratio of table 5.10.
func extractBoth(p bitext.Pair, d directions) []bitext.Listed {
	const baseWeight, inverseWeight = 2, 1
	p.SetLinks(d.base)
	listed := extract(&p)
	for i := range listed {
		listed[i].Weight = baseWeight
	}
	p.SetLinks(d.inverse)
	for _, l := range extract(&p) {
		// A pair that both have is listed once, lest it seem to be seen twice.
		i := slices.IndexFunc(listed, func(other bitext.Listed) bool { return other.Box() == l.Box() })
		if i < 0 {
			i, listed = len(listed), append(listed, l)
			listed[i].Weight = 0
		}
		listed[i].Weight, listed[i].Loose = listed[i].Weight+inverseWeight, min(listed[i].Loose, l.Loose)
	}
	return listed
}

// Normalise scales weights to a mean of 1.
func Normalise(listed [][]bitext.Listed) {
	var sum, n float64
	for _, own := range listed {
		for _, l := range own {
			sum, n = sum+float64(l.Weight), n+1
		}
	}
	for _, own := range listed {
		for i := range own {
			own[i].Weight /= float32(sum / n)
		}
	}
}
