package bitext

// Reading an index is mostly waiting for memory. The functions here work on many
// items in step, in short loops with no branch that depends on what is loaded, so
// that the processor has many loads under way at once.

// An Occurrence is a place in the source side of a segment.
type Occurrence struct{ Pair, Offset int32 }

// A Sampler finds occurrences. It serves one goroutine.
type Sampler struct {
	occurrences []Occurrence
	sink        uint32 // keeps the loads that only warm the cache from being optimised away
}

// Sample returns n occurrences spread evenly over a range, valid until the next call.
func (x *Sampler) Sample(s *Segment, r Range, n int) []Occurrence {
	side, found := &s.Source, x.occurrences[:0]
	for i := range n {
		found = append(found, Occurrence{Offset: int32(side.Position(r, i, n))})
	}
	for i := range found {
		found[i].Pair = side.sentences[found[i].Offset/stride]
	}
	for _, o := range found {
		x.sink += uint32(side.starts[o.Pair+1])
	}
	for i, o := range found {
		pair, offset := side.Locate(int(o.Offset))
		found[i] = Occurrence{int32(pair), int32(offset)}
	}
	x.occurrences = found
	return found
}

// Warm loads what extraction at the occurrences will read.
func (x *Sampler) Warm(s *Segment, occurrences []Occurrence) {
	source, target, sink := &s.Source, &s.Target, x.sink
	for _, o := range occurrences {
		sink += uint32(source.text.Spans[source.starts[o.Pair]+o.Offset].First) + uint32(target.starts[o.Pair]) + s.facts[o.Pair].Example
	}
	for _, o := range occurrences {
		at := target.starts[o.Pair] + int32(source.text.Spans[source.starts[o.Pair]+o.Offset].Last)
		sink += uint32(target.text.Spans[at].First) + target.text.Words[at] + uint32(target.text.Forms[at])
	}
	x.sink = sink
}

// mostRuns is the most runs that TargetCounts takes at once.
const mostRuns = 32

// TargetCounts is TargetCount for up to 32 runs of words, where an empty one counts 0.
func (c *Corpus) TargetCounts(runs [][]uint32) (counts [mostRuns]int) {
	for _, s := range c.Segments {
		s.Target.addCounts(runs, 1, &counts)
	}
	if c.gone != nil {
		c.gone.Target.addCounts(runs, -1, &counts)
	}
	return counts
}

// A bound is a binary search for the first suffix whose word at some depth is not below word.
type bound struct {
	start, size int32
	word        uint32
	run         int32 // twice its index, plus one if this is the end of its range
}

func (s *Side) addCounts(runs [][]uint32, sign int, counts *[mostRuns]int) {
	var ranges [mostRuns]Range
	for i, run := range runs {
		if len(run) > 0 {
			ranges[i] = s.Narrow(Range{}, 0, run[0])
		}
	}
	var storage [2 * mostRuns]bound
	for depth := 1; ; depth++ {
		bounds := storage[:0]
		for i, run := range runs {
			if r := ranges[i]; depth < len(run) && r.Len() > 0 {
				bounds = append(bounds, bound{r.start, r.end - r.start, run[depth], int32(2 * i)}, bound{r.start, r.end - r.start, run[depth] + 1, int32(2*i + 1)})
			}
		}
		if len(bounds) == 0 {
			break
		}
		s.search(bounds, depth, &ranges)
	}
	for i := range runs {
		counts[i] += sign * ranges[i].Len()
	}
}

// search takes all bounds one step at a time, and sets the ends of the ranges they are for.
func (s *Side) search(bounds []bound, depth int, ranges *[mostRuns]Range) {
	for len(bounds) > 0 {
		for i := range bounds {
			b := &bounds[i]
			half := b.size / 2
			below := int32((int64(s.wordAt(b.start+half, depth)) - int64(b.word)) >> 63) // all ones or none
			b.start, b.size = b.start+(b.size-half)&below, half
		}
		open := bounds[:0]
		for _, b := range bounds {
			switch {
			case b.size > 0:
				open = append(open, b)
			case b.run%2 == 0:
				ranges[b.run/2].start = b.start
			default:
				ranges[b.run/2].end = b.start
			}
		}
		bounds = open
	}
}
