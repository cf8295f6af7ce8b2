package clean

import (
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A pair is misaligned if its sides are likelier to have met by chance than to translate
// each other. The aligner's own links cannot tell, since it finds some in any pair that it
// was trained on. So each word is asked whether the other side has what it is linked to in
// other pairs. A word that always gets the same translation speaks loudly, for or against;
// a rare or freely translated one hardly at all.

const (
	// stemLetters makes most forms of a word count together.
	stemLetters = 5
	// doubt is how many sightings with some new translation every word is credited with, and
	// copying how many in which it stayed as it was.
	doubt, copying = 1.0, 0.25
	// mostOdds bounds what one word can say for a pair: neighbouring sentences share rare words too.
	mostOdds = 20
	// leastEvidence is the logarithm of the odds at which a pair is rejected.
	leastEvidence = -2.5
)

// misaligned finds the entries whose sides do not translate each other.
func (j *judge) misaligned(ctx context.Context) ([]bool, error) {
	found := make([]bool, len(j.entries))
	if len(j.entries) == 0 {
		return found, nil
	}
	pairs, stems := j.stemmed()
	_, links, err := align.Train(ctx, pairs, stems, stems, align.Options{Heuristic: align.Intersection, Threads: j.Threads, Progress: j.Progress})
	if err != nil {
		return nil, err
	}
	words, lengths := newLexicon(pairs, links, stems.Len()), newLengthModel(j.entries)
	const chunkPairs = 256
	return found, parallel.Chunks(ctx, j.Threads, len(pairs), chunkPairs, func(_, start, end int) error {
		for i := start; i < end; i++ {
			found[i] = words.evidence(pairs[i])+lengths.evidence(j.entries[i].lengths) < leastEvidence
		}
		return nil
	})
}

func (j *judge) stemmed() ([]align.Pair, *vocab.Vocabulary) {
	stems := vocab.New("")
	stemOf := make([]uint32, j.words.Len())
	for id := range stemOf {
		word := j.words.Word(uint32(id))
		if letters := []rune(word); j.isWord[id] && len(letters) > stemLetters {
			word = string(letters[:stemLetters])
		}
		stemOf[id] = stems.Add(word)
	}
	stem := func(tokens []uint32) []uint32 {
		ids := make([]uint32, len(tokens))
		for i, id := range tokens {
			ids[i] = stemOf[id]
		}
		return ids
	}
	pairs := make([]align.Pair, len(j.entries))
	for i, e := range j.entries {
		pairs[i] = align.Pair{Source: stem(e.tokens[0]), Target: stem(e.tokens[1])}
	}
	return pairs, stems
}

// A lexicon counts words and links once for each pair that has them. It forgets the first
// sighting of each link, which leaves out whatever pair is being judged.
type lexicon struct {
	links    map[[2]uint32]float64
	seen     [2][]float64 // by side and word
	repeated [2][]float64 // the sum of the word's links
	total    [2]float64   // of seen
}

func distinct(words []uint32) []uint32 { return slices.Compact(slices.Sorted(slices.Values(words))) }

// tooLong pairs get no links, and only their lengths are judged.
func tooLong(p align.Pair) bool { return max(len(p.Source), len(p.Target)) > align.MaxWords }

func newLexicon(pairs []align.Pair, links [][]align.Link, words int) *lexicon {
	l := &lexicon{links: map[[2]uint32]float64{}}
	for side := range l.seen {
		l.seen[side], l.repeated[side] = make([]float64, words), make([]float64, words)
	}
	for i, p := range pairs {
		if tooLong(p) {
			continue
		}
		for side, words := range [2][]uint32{p.Source, p.Target} {
			for _, word := range distinct(words) {
				l.seen[side][word]++
				l.total[side]++
			}
		}
		var sources, targets []uint32 // a word's first link stands for it
		for _, link := range links[i] {
			s, t := p.Source[link.Source], p.Target[link.Target]
			if slices.Contains(sources, s) || slices.Contains(targets, t) {
				continue
			}
			sources, targets = append(sources, s), append(targets, t)
			count, known := l.links[[2]uint32{s, t}]
			if known {
				count++
				l.repeated[0][s]++
				l.repeated[1][t]++
			}
			l.links[[2]uint32{s, t}] = count
		}
	}
	return l
}

// evidence returns the logarithm of the odds that the words give for a translation. Both
// sides tell of the same links, so their mean is taken.
func (l *lexicon) evidence(p align.Pair) (sum float64) {
	if tooLong(p) {
		return 0
	}
	words := [2][]uint32{distinct(p.Source), distinct(p.Target)}
	var support [2][align.MaxWords]float64
	for i, s := range words[0] {
		for k, t := range words[1] {
			count := l.links[[2]uint32{s, t}]
			if s == t {
				count += copying
			}
			if count > 0 {
				support[0][i] += count / l.chance(1, t, len(words[1]))
				support[1][k] += count / l.chance(0, s, len(words[0]))
			}
		}
	}
	for side := range words {
		for i, word := range words[side] {
			sightings := l.seen[side][word] - 1 + doubt
			odds := (sightings - l.repeated[side][word] + support[side][i]) / sightings
			sum += numeric.Log(min(odds, mostOdds))
		}
	}
	return sum / 2
}

// chance returns how likely an unrelated text of so many words is to have a word.
func (l *lexicon) chance(side int, word uint32, length int) float64 {
	return min(1, float64(length)*l.seen[side][word]/l.total[side])
}

// A lengthModel knows how far the lengths of two sides differ in the corpus, and how far
// they would by chance. The measure is Gale and Church's (1993), with heavier tails.
type lengthModel struct{ ratio, spread, chanceSpread float64 }

func newLengthModel(entries []entry) lengthModel {
	median := func(value func(i int) float64) float64 {
		values := make([]float64, len(entries))
		for i := range values {
			values[i] = value(i)
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	const leastSpread = 0.1 // for texts so regular that the median is 0
	var m lengthModel
	m.ratio = median(func(i int) float64 { return entries[i].lengths[1] / entries[i].lengths[0] })
	m.spread = max(leastSpread, median(func(i int) float64 { return m.difference(entries[i].lengths) }))
	m.chanceSpread = max(m.spread, median(func(i int) float64 {
		return m.difference([2]float64{entries[i].lengths[0], entries[(i+len(entries)/2)%len(entries)].lengths[1]})
	}))
	return m
}

func (m lengthModel) difference(lengths [2]float64) float64 {
	expected := float64(m.ratio * lengths[0])
	return math.Abs(lengths[1]-expected) / math.Sqrt(lengths[1]+expected)
}

// evidence returns the logarithm of the odds that the lengths give for a translation.
func (m lengthModel) evidence(lengths [2]float64) float64 {
	// Student's distribution with three degrees of freedom, scaled to have its quartile at spread.
	density := func(spread float64) float64 {
		x := m.difference(lengths) / spread
		tail := 1 + x*x/5
		return 1 / (spread * tail * tail)
	}
	return numeric.Log(density(m.spread) / density(m.chanceSpread))
}
