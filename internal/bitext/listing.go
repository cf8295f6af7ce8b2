package bitext

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Listing names the phrase pairs of each example outright, with weights, for methods
// whose pairs cannot be read off one word alignment. It does a phrase table's job, but is
// reached through the suffix index, so pairs keep their examples and go when those do.
type Listing struct {
	examples []uint32 // ascending
	starts   []int64  // in pairs, of each example and one more
	pairs    []Listed // within an example, by source span
	targets  []uint64 // hashes of target phrases, ascending
	totals   []float32
}

// A Listed is a phrase pair in one example.
type Listed struct {
	Weight                             float32
	start, end, targetStart, targetEnd uint8
	// Loose is how many words with no link it adds to a tighter pair. Such a variant is no
	// further occurrence of its source.
	Loose uint32
}

// Weighted returns the box with a weight.
func (b Box) Weighted(weight float32) Listed {
	return Listed{Weight: weight, start: uint8(b.Start), end: uint8(b.End), targetStart: uint8(b.TargetStart), targetEnd: uint8(b.TargetEnd)}
}

// Box returns where the pair lies.
func (l Listed) Box() Box {
	return Box{int(l.start), int(l.end), int(l.targetStart), int(l.targetEnd)}
}

func (l Listed) sourceSpan() int { return int(l.start)<<8 | int(l.end) }

// AppendListed appends what AppendBoxes finds, each with a weight of 1.
func (p *Pair) AppendListed(listed []Listed, start, end int) []Listed {
	var storage [(MostLoose + 1) * (MostLoose + 2) / 2]Box
	boxes := p.AppendBoxes(storage[:0], start, end, false)
	for _, box := range boxes {
		l := box.Weighted(1)
		l.Loose = uint32(box.Width() - boxes[0].Width())
		listed = append(listed, l)
	}
	return listed
}

// NewListing lists the phrase pairs of each of the pairs, which are as Corpus.Pairs has them.
func NewListing(pairs []Pair, listed [][]Listed) *Listing {
	type total struct {
		target uint64
		weight float64
	}
	var totals []total
	var index numeric.Index
	index.Reset(len(pairs))
	l := &Listing{starts: []int64{0}, pairs: slices.Concat(listed...)}
	for i := range pairs {
		own := l.pairs[l.starts[i]:][:len(listed[i])]
		slices.SortStableFunc(own, func(a, b Listed) int { return a.sourceSpan() - b.sourceSpan() })
		l.examples, l.starts = append(l.examples, pairs[i].Example), append(l.starts, l.starts[i]+int64(len(own)))
		for _, pair := range own {
			target := numeric.HashWords(pairs[i].Target.Words[pair.targetStart:pair.targetEnd])
			at, known := index.Intern(target, int32(len(totals)))
			if !known {
				totals = append(totals, total{target: target})
			}
			totals[at].weight += float64(pair.Weight * pairs[i].Weight)
		}
	}
	slices.SortFunc(totals, func(a, b total) int { return cmp.Compare(a.target, b.target) })
	for _, t := range totals {
		l.targets, l.totals = append(l.targets, t.target), append(l.totals, float32(t.weight))
	}
	return l
}

// Append appends the pairs that an example gives for its source words from start up to end.
// One that is newer than the listing gives those of its word links, so it counts at once.
func (l *Listing) Append(listed []Listed, p *Pair, start, end int) []Listed {
	i, ok := slices.BinarySearch(l.examples, p.Example)
	if !ok {
		return p.AppendListed(listed, start, end)
	}
	own, span := l.pairs[l.starts[i]:l.starts[i+1]], Box{Start: start, End: end}.Weighted(0).sourceSpan()
	at, _ := slices.BinarySearchFunc(own, span, func(l Listed, span int) int { return l.sourceSpan() - span })
	for ; at < len(own) && own[at].sourceSpan() == span; at++ {
		listed = append(listed, own[at])
	}
	return listed
}

// Total returns the weight of all listed pairs with a target phrase, if there are any.
func (l *Listing) Total(target []uint32) (float32, bool) {
	if i, ok := slices.BinarySearch(l.targets, numeric.HashWords(target)); ok {
		return l.totals[i], true
	}
	return 0, false
}

// Encode writes the listing.
func (l *Listing) Encode(w *flat.Writer) {
	flat.Put(w, l.examples)
	flat.Put(w, l.starts)
	flat.Put(w, l.pairs)
	flat.Put(w, l.targets)
	flat.Put(w, l.totals)
}

// DecodeListing reads what Encode wrote, without copying it.
func DecodeListing(r *flat.Reader) *Listing {
	l := &Listing{flat.Get[uint32](r), flat.Get[int64](r), flat.Get[Listed](r), flat.Get[uint64](r), flat.Get[float32](r)}
	r.Require(len(l.starts) == len(l.examples)+1 && l.starts[len(l.examples)] == int64(len(l.pairs)) && len(l.targets) == len(l.totals))
	return l
}
