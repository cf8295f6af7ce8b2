package bitext

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
)

func randomSentence(random *rand.Rand, longest int) Sentence {
	s := Sentence{Words: make([]uint32, 1+random.IntN(longest))}
	for i := range s.Words {
		s.Words[i] = 3 + random.Uint32N(5)
	}
	s.Forms = make([]Form, len(s.Words))
	return s
}

func randomPair(random *rand.Rand, id uint32) (p Pair, links []align.Link) {
	p = Pair{Facts: Facts{Example: id}, Source: randomSentence(random, 30), Target: randomSentence(random, 30)}
	for range random.IntN(len(p.Source.Words) + 1) {
		links = append(links, align.Link{Source: uint16(random.IntN(len(p.Source.Words))), Target: uint16(random.IntN(len(p.Target.Words)))})
	}
	p.SetLinks(links)
	return p, links
}

func storedSegment(t *testing.T, pairs []Pair) *Segment {
	built, err := Build(t.Context(), pairs, 2)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	built.Encode(&w)
	r := flat.NewReader(w.Bytes())
	segment := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return segment
}

func countRuns(words, run []uint32) (n int) {
	for i := 0; i+len(run) <= len(words); i++ {
		if slices.Equal(words[i:i+len(run)], run) {
			n++
		}
	}
	return n
}

func TestCorpusCountsAsAListWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var segments []*Segment
	var live []Pair
	removed, id := roaring.New(), uint32(0)
	for _, size := range []int{120, 0, 9, 1} {
		pairs := make([]Pair, size)
		for i := range pairs {
			id += 1 + random.Uint32N(2)
			if pairs[i], _ = randomPair(random, id); random.IntN(5) == 0 {
				removed.Add(id)
			} else {
				live = append(live, pairs[i])
			}
		}
		segments = append(segments, storedSegment(t, pairs))
	}
	corpus, err := NewCorpus(segments, removed)
	if err != nil {
		t.Fatal(err)
	}
	whole := &Corpus{Segments: []*Segment{storedSegment(t, live)}}
	for range 500 {
		run := randomSentence(random, 4).Words
		run[0] += random.Uint32N(2) // sometimes unknown
		var source, target int
		for _, p := range live {
			source, target = source+countRuns(p.Source.Words, run), target+countRuns(p.Target.Words, run)
		}
		if corpus.SourceCount(run...) != source || corpus.TargetCount(run...) != target {
			t.Fatalf("%v: counted %d and %d, want %d and %d", run, corpus.SourceCount(run...), corpus.TargetCount(run...), source, target)
		}
		if counts := corpus.TargetCounts([][]uint32{run[:1], nil, run}); counts[2] != target || counts[1] != 0 || counts[0] != corpus.TargetCount(run[0]) {
			t.Fatalf("%v: counted %v in a batch, want %d", run, counts[:3], target)
		}
		if a, b := random.Uint32N(8), random.Uint32N(8); corpus.Links(a, b) != whole.Links(a, b) {
			t.Fatalf("%d links from %d to %d, want %d", corpus.Links(a, b), a, b, whole.Links(a, b))
		}
	}
	for _, want := range live {
		place, ok := corpus.Find(want.Example)
		var got Pair
		if corpus.Pair(place, &got); !ok || !slices.Equal(got.Target.Words, want.Target.Words) || !slices.Equal(got.Source.Spans, want.Source.Spans) {
			t.Fatalf("example %d came back as %v", want.Example, got)
		}
	}
	if _, ok := corpus.Find(removed.Minimum()); ok {
		t.Error("found a removed example")
	}
}

func TestOccurrencesAreWhereTheyAreSaidToBe(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pairs := make([]Pair, 100)
	for i := range pairs {
		pairs[i], _ = randomPair(random, uint32(i+1))
	}
	segment := storedSegment(t, pairs)
	var sampler Sampler
	for range 200 {
		run := randomSentence(random, 3).Words
		r := segment.Source.Find(run)
		n := min(r.Len(), 1+random.IntN(40))
		seen, sample := map[Occurrence]bool{}, sampler.Sample(segment, r, n)
		sampler.Warm(segment, sample)
		for _, o := range sample {
			if seen[o] || !slices.Equal(pairs[o.Pair].Source.Words[o.Offset:][:len(run)], run) {
				t.Fatalf("%v is not at %v, or was sampled twice", run, o)
			}
			seen[o] = true
		}
	}
}

func TestConsistencyAgreesWithTheLinks(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		p, links := randomPair(random, 1)
		start := random.IntN(len(p.Source.Words))
		box := p.Project(start, min(len(p.Source.Words), start+1+random.IntN(6)))
		want := !slices.ContainsFunc(links, func(l align.Link) bool {
			return (box.Start <= int(l.Source) && int(l.Source) < box.End) != (box.TargetStart <= int(l.Target) && int(l.Target) < box.TargetEnd)
		})
		if p.Consistent(box) != want {
			t.Fatalf("%v in %v: want %v", box, links, want)
		}
	}
}

func TestOrientations(t *testing.T) {
	// The target takes the source words in the order 0 3 2 5 1 4.
	p := Pair{Source: Sentence{Words: make([]uint32, 6)}, Target: Sentence{Words: make([]uint32, 6)}}
	var links []align.Link
	order := []int{0, 3, 2, 5, 1, 4}
	for j, i := range order {
		links = append(links, align.Link{Source: uint16(i), Target: uint16(j)})
	}
	p.SetLinks(links)
	// The step from 1 to 4 is monotone, as all between has been translated.
	steps := []decoder.Orientation{decoder.Monotone, decoder.JumpRight, decoder.Swap, decoder.JumpRight, decoder.JumpLeft, decoder.Monotone, decoder.JumpRight}
	for j, i := range order {
		if entering, leaving := p.Orientations(p.Project(i, i+1)); entering != steps[j] || leaving != steps[j+1] {
			t.Errorf("word %d: %v and %v, want %v and %v", i, entering, leaving, steps[j], steps[j+1])
		}
	}
}

func TestFrequentFindsEveryCommonRun(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	pairs, counts := make([]Pair, 60), map[[3]uint32]int{}
	for i := range pairs {
		pairs[i], _ = randomPair(random, uint32(i+1))
		for start, words := 0, pairs[i].Source.Words; start < len(words); start++ {
			var run [3]uint32
			for n := range min(len(run), len(words)-start) {
				run[n] = words[start+n]
				counts[run]++
			}
		}
	}
	const least = 8
	for _, words := range storedSegment(t, pairs).Source.Frequent(1000, least, 3) {
		var run [3]uint32
		if copy(run[:], words); counts[run] < least {
			t.Errorf("%v is rare, or listed twice", words)
		}
		delete(counts, run)
	}
	for run, count := range counts {
		if count >= least {
			t.Errorf("%v is missing", run)
		}
	}
}

func TestLinkCountsAgreeWithAMap(t *testing.T) {
	const words = 60 // enough pairs of them for the table to grow
	random := rand.New(rand.NewPCG(13, 14))
	pairs, want := make([]Pair, 100), map[[2]uint32]int{}
	count := func(source, target uint32) {
		want[[2]uint32{source, target}]++
		want[[2]uint32{source, AnyWord}]++
		want[[2]uint32{AnyWord, target}]++
	}
	for n := range pairs {
		p := &pairs[n]
		*p, _ = randomPair(random, uint32(n+1))
		for i := range p.Source.Words {
			p.Source.Words[i] = 3 + random.Uint32N(words-3)
			if !p.Source.Spans[i].Aligned() {
				count(p.Source.Words[i], NoWord)
			}
		}
		for j, target := range p.Target.Words {
			if !p.Target.Spans[j].Aligned() {
				count(NoWord, target)
			}
			for i, source := range p.Source.Words {
				if p.Linked(i, j) {
					count(source, target)
				}
			}
		}
	}
	corpus := &Corpus{Segments: []*Segment{storedSegment(t, pairs)}}
	for source := range uint32(words) {
		for target := range uint32(words) {
			if got, want := corpus.Links(source, target), want[[2]uint32{source, target}]; got != want {
				t.Fatalf("%d links from %d to %d, want %d", got, source, target, want)
			}
		}
	}
}

func TestFollowingAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	pairs := make([]Pair, 12)
	for i := range pairs {
		pairs[i], _ = randomPair(random, uint32(i+1))
	}
	corpus := &Corpus{Segments: []*Segment{storedSegment(t, pairs[:11]), storedSegment(t, pairs[11:])}}
	for range 200 {
		run := randomSentence(random, 4).Words[1:]
		var want []uint32
		for _, p := range pairs {
			for i := len(run); i < len(p.Source.Words); i++ {
				if slices.Equal(p.Source.Words[i-len(run):i], run) {
					want = append(want, p.Source.Words[i])
				}
			}
		}
		slices.Sort(want)
		if got, want := corpus.Following(run), slices.Compact(want); !slices.Equal(got, want) {
			t.Fatalf("after %v: got %v, want %v", run, got, want)
		}
	}
}
