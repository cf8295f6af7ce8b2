// Package pairing finds the sentences of a document and its translation that
// correspond.
//
// The first pass is the length model of Gale and Church (1993), as Klasinas (2005,
// section 2.2) gives it: long sentences have long translations, and dynamic programming
// finds the likeliest chain of beads, each of a few sentences from either side. Later
// passes fit the length model to the documents and add a lexicon, both learned from the
// pass before. They score a bead by how much likelier it is as a translation than by
// chance, so the same sums say how sure each bead is, and whether the documents
// translate each other at all.
//
// It departs from the thesis in four ways. Paragraphs need not be aligned first, and
// count only as evidence. A sentence with no partner costs the same at any length, and
// a run of them little more than one. The ratio of lengths is estimated from the
// documents themselves. And only a band of the table is filled, so that time and memory
// are linear in the number of sentences unless whole passages are missing.
package pairing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// ErrUnrelated is the cause when two documents do not translate each other.
var ErrUnrelated = errors.New("they do not seem to translate each other")

// A Document is a text cut into sentences.
type Document struct {
	Name      string // what messages call it
	Language  string // a BCP 47 tag, or ""
	Sentences []Sentence
}

// A Sentence is the least that is paired.
type Sentence struct {
	Text           string
	OpensParagraph bool
}

// A Span is the sentences from Start up to End, counted from 0.
type Span struct{ Start, End int }

// Len returns the number of sentences.
func (s Span) Len() int { return s.End - s.Start }

// A Bead is sentences that translate each other, or one that has no partner.
type Bead struct {
	Source, Target Span
	// Confidence is the probability that exactly these sentences form a pair. It is 0
	// for a sentence with no partner.
	Confidence float64
}

// Paired reports whether the bead has sentences on both sides.
func (b Bead) Paired() bool { return b.Source.Len() > 0 && b.Target.Len() > 0 }

const (
	// The models are learned anew at least twice, and for as long as that raises the
	// evidence by leastGain of itself. Where lengths alone lost their way, each pass
	// mends a little more.
	leastPasses, mostPasses = 2, 8
	leastGain               = 0.1
	// trustedConfidence is the least for a bead to teach the next pass.
	trustedConfidence = 0.7
)

// Align returns beads that hold every sentence of both documents once, in order.
func Align(ctx context.Context, source, target *Document) ([]Bead, error) {
	for _, d := range []*Document{source, target} {
		if len(d.Sentences) == 0 {
			return nil, fmt.Errorf("%s has no text", d.Name)
		}
	}
	sizes := [2]lengths{measure(source), measure(target)}
	beads, err := firstPass(ctx, sizes)
	if err != nil {
		return nil, err
	}
	words := readWords(source, target)
	trusted, anchors := steady(beads), beads
	var evidence float64
	for pass := 1; pass <= mostPasses; pass++ {
		fitted, learned := fitLengths(sizes, trusted), learnLexicon(words, trusted)
		m := fittedModel(beads, func(s, t Span) float64 { return fitted.evidence(s, t) + learned.evidence(s, t) })
		if beads, _, err = m.search(ctx, anchors, sizes[0].count(), sizes[1].count()); err != nil {
			return nil, err
		}
		earlier := evidence
		evidence = m.weigh(beads) + excuse(beads)
		if pass >= leastPasses && (evidence < 0 || evidence < earlier*(1+leastGain)) {
			break
		}
		trusted = confident(beads)
		anchors = supported(steady(trusted), learned)
	}
	if evidence < neededEvidence(beads) {
		return nil, fmt.Errorf("%s and %s: %w", source.Name, target.Name, ErrUnrelated)
	}
	related := 1 / (1 + numeric.Exp(-min(evidence, negligible)))
	for i := range beads {
		beads[i].Confidence *= related
	}
	return beads, nil
}

// AlignByLength is the method of the thesis with nothing added but the band. It pairs
// any two documents, related or not.
func AlignByLength(ctx context.Context, source, target *Document) ([]Bead, error) {
	sizes := [2]lengths{measure(source), measure(target)}
	m := thesisModel(sizes, totalRatio(sizes))
	beads, _, err := m.searchDiagonal(ctx, sizes)
	if err == nil {
		m.weigh(beads)
	}
	return beads, err
}

// firstPass aligns by length. The ratio of the totals is wrong if a passage is missing,
// and that of the means if one side has longer sentences, so where they differ both
// are tried.
func firstPass(ctx context.Context, sizes [2]lengths) ([]Bead, error) {
	const tolerance = 1.1
	ofTotals, ofMeans := totalRatio(sizes), meanRatio(sizes)
	beads, score, err := thesisModel(sizes, ofTotals).withCheapGaps().searchDiagonal(ctx, sizes)
	if err != nil || max(ofTotals/ofMeans, ofMeans/ofTotals) < tolerance {
		return beads, err
	}
	other, otherScore, err := thesisModel(sizes, ofMeans).withCheapGaps().searchDiagonal(ctx, sizes)
	if otherScore > score {
		beads = other
	}
	return beads, err
}

// steady returns the pairs that directly follow one and are directly followed by one.
// Those beside a gap are the likeliest to be wrong.
func steady(beads []Bead) []Bead {
	joined := func(a, b Bead) bool {
		return a.Paired() && b.Paired() && a.Source.End == b.Source.Start && a.Target.End == b.Target.Start
	}
	var kept []Bead
	for i := 1; i+1 < len(beads); i++ {
		if joined(beads[i-1], beads[i]) && joined(beads[i], beads[i+1]) {
			kept = append(kept, beads[i])
		}
	}
	return kept
}

func confident(beads []Bead) []Bead {
	var kept []Bead
	for _, b := range beads {
		if b.Confidence >= trustedConfidence {
			kept = append(kept, b)
		}
	}
	return kept
}

// supported returns the beads whose words speak for them. Lengths alone can fit by
// chance for a long way.
func supported(beads []Bead, l *lexicon) []Bead {
	const leastSupport = 2
	return slices.DeleteFunc(beads, func(b Bead) bool { return l.evidence(b.Source, b.Target) < leastSupport })
}
