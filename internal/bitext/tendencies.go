package bitext

import (
	"math"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
)

// Tendencies say in which orientations each word is usually entered and left. Most
// phrase pairs are seen once or twice, too seldom to show their own habits, but
// those of their first and last words are well known.
type Tendencies struct {
	// By word, in 255ths. Word 0, which no text has, holds the mean of all.
	source, target []tendency
}

// A tendency, like the counts behind it, has a row for entering and one for leaving.
type tendency [2][decoder.Orientations]uint8

type orientationCounts [2][decoder.Orientations]float32

// meanStrength is how many occurrences the mean of all words counts for.
const meanStrength = 4

// CountTendencies learns from the single target words of the pairs, whose ids are
// below the given vocabulary sizes.
func CountTendencies(pairs []Pair, sourceWords, targetWords int) *Tendencies {
	source, target := make([]orientationCounts, sourceWords), make([]orientationCounts, targetWords)
	for i := range pairs {
		p := &pairs[i]
		for j, span := range p.Target.Spans {
			if !span.Aligned() {
				continue
			}
			entering, leaving := p.Orientations(Box{int(span.First), int(span.Last) + 1, j, j + 1})
			for _, counts := range [...]*orientationCounts{&source[0], &source[p.Source.Words[span.First]], &target[0], &target[p.Target.Words[j]]} {
				counts[0][entering]++
			}
			for _, counts := range [...]*orientationCounts{&source[0], &source[p.Source.Words[span.Last]], &target[0], &target[p.Target.Words[j]]} {
				counts[1][leaving]++
			}
		}
	}
	return &Tendencies{smoothTendencies(source), smoothTendencies(target)}
}

func smoothTendencies(counts []orientationCounts) []tendency {
	sum := func(c [decoder.Orientations]float32) float32 { return c[0] + c[1] + c[2] + c[3] }
	tendencies := make([]tendency, len(counts))
	for word := range counts {
		for side, own := range counts[word] {
			all := counts[0][side]
			for o := range own {
				mean := (all[o] + 1) / (sum(all) + decoder.Orientations)
				p := (own[o] + float32(meanStrength*mean)) / (sum(own) + meanStrength)
				tendencies[word][side][o] = uint8(max(1, float32(p*math.MaxUint8)+0.5))
			}
		}
	}
	return tendencies
}

// Of returns the probabilities of the orientations for a phrase pair, judged by its
// edge words alone. Either side may be empty.
func (t *Tendencies) Of(source, target []uint32) (entering, leaving [decoder.Orientations]float32) {
	add := func(table []tendency, words []uint32) {
		first, last := &table[0], &table[0]
		if n := len(words); n > 0 {
			if int(words[0]) < len(table) {
				first = &table[words[0]]
			}
			if int(words[n-1]) < len(table) {
				last = &table[words[n-1]]
			}
		}
		for o := range entering {
			entering[o] += float32(first[0][o]) / (2 * math.MaxUint8)
			leaving[o] += float32(last[1][o]) / (2 * math.MaxUint8)
		}
	}
	add(t.source, source)
	add(t.target, target)
	return entering, leaving
}

// Encode writes the tendencies.
func (t *Tendencies) Encode(w *flat.Writer) {
	flat.Put(w, t.source)
	flat.Put(w, t.target)
}

// DecodeTendencies reads what Encode wrote.
func DecodeTendencies(r *flat.Reader) *Tendencies {
	t := &Tendencies{flat.Get[tendency](r), flat.Get[tendency](r)}
	r.Require(len(t.source) > 0 && len(t.target) > 0)
	return t
}
