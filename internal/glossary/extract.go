package glossary

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// longestTerm is in words, of which a hyphen is one.
	longestTerm = 5
	// sampleSize is how many occurrences of a run are read in each segment.
	sampleSize = 300
	// leastShare is how often a run must have its commonest translation. Below it, to
	// require that one would do more harm than good.
	leastShare = 0.5
	// mostNested is how often a run may have one and the same content word beside it,
	// before it counts as a piece of a longer term.
	mostNested = 0.7
	// sameFactor marks down a term that is its own translation, which an engine seldom gets wrong.
	sameFactor = 0.6
)

// A Proposal is a term pair found in the examples.
type Proposal struct {
	// Example has the pair at Box, written as it usually is.
	Example uint32
	Box     bitext.Box
	// Occurrences counts the source, and Count estimates how many of them have the target.
	Occurrences, Count int
	Score              float64
}

// Extract returns the term pairs that occur at least so often, the best first.
//
// A candidate is a run of source words that begins and ends with a content word, with its
// commonest consistent translation, which must do so too. Its score is the product of
// association, Dice's coefficient, and of termhood, which grows with its count and
// length, falls as it is nested in a longer run, and favours runs that can end a phrase,
// as nouns do. No word list or tagger is used, so any language will do.
func Extract(ctx context.Context, corpus *bitext.Corpus, source, target *vocab.Vocabulary, least, threads int) ([]Proposal, error) {
	x := extractor{corpus: corpus, least: least}
	x.source = study(corpus, source, func(p *bitext.Pair) *bitext.Sentence { return &p.Source })
	x.target = study(corpus, target, func(p *bitext.Pair) *bitext.Sentence { return &p.Target })
	var runs [][]uint32
	seen := map[uint64]bool{}
	for _, segment := range corpus.Segments {
		for _, run := range segment.Source.Frequent(math.MaxInt, least, longestTerm) {
			if hash := numeric.HashWords(run); x.source.mayBeTerm(run) && !seen[hash] {
				runs, seen[hash] = append(runs, run), true
			}
		}
	}
	proposals := make([]Proposal, len(runs))
	err := parallel.For(ctx, threads, len(runs), func(_, i int) error { proposals[i] = x.propose(runs[i]); return nil })
	proposals = slices.DeleteFunc(proposals, func(p Proposal) bool { return p.Score <= 0 })
	slices.SortStableFunc(proposals, func(a, b Proposal) int { return cmp.Compare(b.Score, a.Score) })
	return proposals, err
}

type extractor struct {
	corpus         *bitext.Corpus
	source, target *language
	least          int
}

// A sighting is a translation of a run in one example.
type sighting struct {
	example uint32
	box     bitext.Box
	words   []uint32
	forms   uint64 // a hash of both sides' capitals
	initial bool
	weight  float64
}

// A survey sums the occurrences of a run.
type survey struct {
	sightings      []sighting
	total, closing float64
	before, after  map[uint32]float64 // content words
}

func (x *extractor) survey(run []uint32) survey {
	s := survey{before: map[uint32]float64{}, after: map[uint32]float64{}}
	var sampler bitext.Sampler
	var p bitext.Pair
	for _, segment := range x.corpus.Segments {
		r := segment.Source.Find(run)
		sampled := min(r.Len(), sampleSize)
		for _, o := range sampler.Sample(segment, r, sampled) {
			if segment.Pair(int(o.Pair), &p); x.corpus.Removed(&p.Facts) {
				continue
			}
			start, end, weight := int(o.Offset), int(o.Offset)+len(run), float64(r.Len())/float64(sampled)
			s.total += weight
			if x.source.closes(p.Source.Words, end) {
				s.closing += weight
			}
			if word, ok := x.source.neighbour(p.Source.Words, start-1, -1); ok {
				s.before[word] += weight
			}
			if word, ok := x.source.neighbour(p.Source.Words, end, 1); ok {
				s.after[word] += weight
			}
			if box := p.Project(start, end); box.TargetEnd > box.TargetStart && p.Consistent(box) {
				s.sightings = append(s.sightings, sight(&p, box, weight))
			}
		}
	}
	return s
}

func sight(p *bitext.Pair, box bitext.Box, weight float64) sighting {
	s := sighting{example: p.Example, box: box, words: p.Target.Words[box.TargetStart:box.TargetEnd], weight: weight}
	for _, form := range slices.Concat(p.Source.Forms[box.Start:box.End], p.Target.Forms[box.TargetStart:box.TargetEnd]) {
		s.forms, s.initial = numeric.Mix(s.forms, uint64(form)), s.initial || form&bitext.Initial != 0
	}
	return s
}

// commonest returns the first sighting of the heaviest group, and that group's weight.
func commonest(sightings []sighting, group func(*sighting) uint64) (best sighting, weight float64) {
	weights := map[uint64]float64{}
	for i := range sightings {
		weights[group(&sightings[i])] += sightings[i].weight
	}
	for i := range sightings {
		if w := weights[group(&sightings[i])]; w > weight {
			best, weight = sightings[i], w
		}
	}
	return best, weight
}

// propose returns the zero Proposal for a run that is no term.
func (x *extractor) propose(run []uint32) Proposal {
	s := x.survey(run)
	best, count := commonest(s.sightings, func(s *sighting) uint64 { return numeric.HashWords(s.words) })
	if math.Round(count) < float64(x.least) || count < leastShare*s.total || !x.target.mayBeTerm(best.words) {
		return Proposal{}
	}
	nested := 0.0
	for _, neighbours := range []map[uint32]float64{s.before, s.after} {
		for _, weight := range neighbours {
			nested = max(nested, weight/s.total)
		}
	}
	if nested > mostNested {
		return Proposal{}
	}
	// A capital at the start of a sentence says nothing about how the term is written.
	alike := slices.DeleteFunc(s.sightings, func(s sighting) bool { return !slices.Equal(s.words, best.words) })
	if inner := slices.DeleteFunc(slices.Clone(alike), func(s sighting) bool { return s.initial }); len(inner) > 0 {
		alike = inner
	}
	best, _ = commonest(alike, func(s *sighting) uint64 { return s.forms })

	association := 2 * count / (s.total + max(count, float64(x.corpus.TargetCount(best.words...))))
	const usualClosing = 0.25 // of a noun
	termhood := numeric.Log(1+count) * math.Sqrt(float64(min(len(run), 2))) * (1 - nested) * min(1, (s.closing+1)/(s.total+1)/usualClosing)
	if slices.EqualFunc(run, best.words, func(s, t uint32) bool { return x.source.words.Word(s) == x.target.words.Word(t) }) {
		termhood *= sameFactor
	}
	return Proposal{best.example, best.box, int(math.Round(s.total)), int(math.Round(count)), association * termhood}
}
