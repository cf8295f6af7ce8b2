package phrase

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// priorStrength is how many occurrences the tendencies of a phrase's edge words
// count for, against the orientations seen for the phrase itself.
const priorStrength = 2

// score turns a tally into a candidate, given how often its target occurs at all.
func (x *extractor) score(t *tally, sum totals, targetCount float32, c *candidate) {
	corpus, p, box := x.model.corpus, &x.pair, t.box
	corpus.Pair(t.place, p)
	*c = candidate{key: t.key, count: t.count, origins: t.origins}
	c.recency = numeric.Log32(float32(t.recent*sum.usable) / float32(t.count*sum.recent))
	c.Examples = t.examples
	c.Length = uint8(copy(c.Target[:], p.Target.Words[box.TargetStart:box.TargetEnd]))

	scores := &c.Scores
	scores[phrasal.Phrases] = 1
	scores[phrasal.Forward] = numeric.Log32(t.count / sum.usable)
	scores[phrasal.UsableShare] = numeric.Log32(sum.usable / sum.occurrences)
	scores[phrasal.PairRarity] = 1 / max(1, min(float32(t.seen), t.count)) // the count is less only where examples weigh less
	scores[phrasal.SourceRarity] = 1 / max(1, sum.usable)
	if c.Length == 0 {
		scores[phrasal.Dropped] = 1
	} else {
		targets := max(targetCount, t.count)
		scores[phrasal.Backward] = numeric.Log32(t.count / targets)
		scores[phrasal.TargetRarity] = 1 / max(1, targets)
	}
	x.weighWords(box, c)

	entering, leaving := x.model.tendencies.Of(p.Source.Words[box.Start:box.End], c.Words())
	smooth(&c.Entering, &t.entering, entering)
	smooth(&c.Leaving, &t.leaving, leaving)
	x.model.streams.Prepare(&c.Phrase)
}

func smooth(into, counts *[decoder.Orientations]float32, prior [decoder.Orientations]float32) {
	total := counts[0] + counts[1] + counts[2] + counts[3] + priorStrength
	for o := range into {
		into[o] = numeric.Log32((counts[o] + float32(priorStrength*prior[o])) / total)
	}
}

// weighWords sets the lexical weights (Koehn 2003, appendix B.2): for each word, the
// mean probability of its translating the words it is linked to, or no word. It
// also notes where each target word comes from.
func (x *extractor) weighWords(box bitext.Box, c *candidate) {
	corpus, p := x.model.corpus, &x.pair
	source := p.Source.Words[box.Start:box.End]
	var sourceTotals, sourceSums, sourceLinks [decoder.MaxPhrase]float64
	for i, word := range source {
		sourceTotals[i] = float64(corpus.Links(word, bitext.AnyWord))
	}
	forwardWeight, backwardWeight := 1.0, 1.0
	for j, word := range c.Words() {
		var sum, links, strongest float64
		total := float64(corpus.Links(bitext.AnyWord, word))
		c.From[j] = -1
		for i := range source {
			if !p.Linked(box.Start+i, box.TargetStart+j) {
				continue
			}
			count := float64(corpus.Links(source[i], word))
			probability := share(count, sourceTotals[i])
			sum, links = sum+probability, links+1
			sourceSums[i], sourceLinks[i] = sourceSums[i]+share(count, total), sourceLinks[i]+1
			if probability > strongest {
				strongest, c.From[j] = probability, int8(i)
			}
		}
		if links == 0 {
			sum, links = share(float64(corpus.Links(bitext.NoWord, word)), float64(corpus.Links(bitext.NoWord, bitext.AnyWord))), 1
			c.Scores[phrasal.LooseTarget]++
		}
		forwardWeight *= sum / links
	}
	for i, word := range source {
		if sourceLinks[i] == 0 {
			sourceSums[i] = share(float64(corpus.Links(word, bitext.NoWord)), float64(corpus.Links(bitext.AnyWord, bitext.NoWord)))
			sourceLinks[i] = 1
			c.Scores[phrasal.LooseSource]++
		}
		backwardWeight *= sourceSums[i] / sourceLinks[i]
	}
	c.Scores[phrasal.LexicalForward] = float32(numeric.Log(forwardWeight))
	c.Scores[phrasal.LexicalBackward] = float32(numeric.Log(backwardWeight))
}

// share is a relative frequency, discounted a little so that one sighting is no certainty.
func share(count, total float64) float64 { return max(count, 0.5) / (total + 0.5) }
