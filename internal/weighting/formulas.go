package weighting

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// An agreement has, for each source word, its links and how many of them both directions have.
type agreement []struct{ links, agreed int }

func agreementOf(p *bitext.Pair, d directions) agreement {
	words := make(agreement, len(p.Source.Words))
	for i, span := range p.Source.Spans {
		for j := int(span.First); j <= int(span.Last); j++ {
			if !p.Linked(i, j) {
				continue
			}
			words[i].links++
			if link := (align.Link{Source: uint16(i), Target: uint16(j)}); slices.Contains(d.base, link) && slices.Contains(d.inverse, link) {
				words[i].agreed++
			}
		}
	}
	return words
}

// share is R of equation 4.2.
func (a agreement) share() float64 {
	links, agreed := 0, 0
	for _, word := range a {
		links, agreed = links+word.links, agreed+word.agreed
	}
	return float64(agreed) / float64(max(1, links))
}

// sentenceWeight is R⁵, the best function of table 5.8.
func sentenceWeight(r float64) float32 {
	const least = 1e-4 // at 0 a phrase could have occurrences, yet no total to divide by
	return float32(max(least, r*r*r*r*r))
}

// steppedWeight is equation 4.3, the best of table 5.7.
func steppedWeight(r float64) float32 {
	return [...]float32{1, 1.2, 2, 9, 24, 30}[reached(r, 0.6, 0.7, 0.8, 0.9, 1)]
}

// phraseWeight is equations 4.7 to 4.9: a link counts 2 if both directions have it and
// else 1, a word the mean of its links, and the mean of the words sets the weight. The
// equations have no value for a word with no link, so it is left out.
func (a agreement) phraseWeight() float32 {
	var sum, words float64
	for _, word := range a {
		if word.links > 0 {
			sum, words = sum+float64(word.links+word.agreed)/float64(word.links), words+1
		}
	}
	return float32(1 + reached(sum/max(1, words), 1.75, 1.8, 1.85, 1.9, 1.95))
}

// lengthWeight is equation 4.10, whose last value serves for longer pairs too.
func lengthWeight(words int) float32 {
	weights := [...]float32{3.73154, 4.13777, 5.11651, 6.23713, 7.43149}
	return weights[min(words, len(weights))-1]
}

// reached returns how many of the ascending thresholds a value reaches.
func reached(value float64, thresholds ...float64) (n int) {
	for n < len(thresholds) && value >= thresholds[n] {
		n++
	}
	return n
}
