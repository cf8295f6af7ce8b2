package pairing

import (
	"math"
	"unicode"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// lengths has, for each sentence and for the end, the length of all the text before.
type lengths []float64

func measure(d *Document) lengths {
	l := make(lengths, len(d.Sentences)+1)
	for i, s := range d.Sentences {
		length := 1.0 // the space after it
		for _, r := range s.Text {
			length += letters(r)
		}
		l[i+1] = l[i] + length
	}
	return l
}

// letters returns roughly how many letters of an alphabet a character stands for. That
// keeps a Latin name in Japanese text from counting as a clause, and gives a document too
// short for an estimate a ratio near 1.
func letters(r rune) float64 {
	switch {
	case r < 0x300:
		return 1
	case unicode.Is(unicode.Inherited, r): // a decomposed accent
		return 0
	case unicode.Is(unicode.Han, r):
		return 3
	case unicode.In(r, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
		return 2
	}
	return 1
}

func (l lengths) count() int        { return len(l) - 1 }
func (l lengths) of(s Span) float64 { return l[s.End] - l[s.Start] }

// priorLength is the text on each side that a ratio of 1 counts for. Without it a
// sentence would fit any other perfectly.
const priorLength = 200

func ratio(source, target float64) float64 { return (target + priorLength) / (source + priorLength) }

func totalRatio(sizes [2]lengths) float64 {
	return ratio(sizes[0][sizes[0].count()], sizes[1][sizes[1].count()])
}

func meanRatio(sizes [2]lengths) float64 {
	n, m := sizes[0].count(), sizes[1].count()
	shared := float64(min(n, m))
	return ratio(sizes[0][n]*shared/float64(n), sizes[1][m]*shared/float64(m))
}

// thesisVariance is s², the variance of a translation's length for each character, as
// Gale and Church measured it.
const thesisVariance = 6.8

// thesisModel scores a bead by log 2(1 − Φ(|δ|)), with δ = (l₂ − c·l₁) / √(l·s²) and c
// the ratio. As in Gale and Church's program, l is the mean of both lengths, so that it
// is never 0.
func thesisModel(sizes [2]lengths, ratio float64) model {
	const steps, reach = 64, 16 // the table has so many steps for each unit of δ, up to reach
	table := make([]float64, steps*reach)
	for i := range table {
		table[i] = logTails((float64(i) + 0.5) / steps)
	}
	return newModel(thesisShares(), func(source, target Span) float64 {
		expected, actual := float64(ratio*sizes[0].of(source)), sizes[1].of(target)
		delta := math.Abs(actual-expected) / math.Sqrt((expected+actual)*(thesisVariance/2))
		if delta >= reach {
			return logTails(delta)
		}
		return table[int(delta*steps)]
	})
}

// logTails returns log 2(1 − Φ(x)) for x ≥ 0, by formula 26.2.17 of Abramowitz and
// Stegun. Unlike math.Erfc it gives the same bits everywhere, and never underflows.
func logTails(x float64) float64 {
	t, sum := 1/(1+float64(0.2316419*x)), 0.0
	for _, coefficient := range [...]float64{1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530} {
		sum = float64((sum + coefficient) * t)
	}
	return numeric.Log(sum*math.Sqrt(2/math.Pi)) - float64(x*x/2)
}

// fittedLengths compares how likely a length is for a translation and for any text.
type fittedLengths struct {
	sizes           [2]lengths
	ratio, variance float64
	// chance has the log density of the length of each span, by side, by its number of
	// sentences less one, and by its start.
	chance [2][longestSpan][]float64
}

const (
	// priorVariance is lower than thesisVariance since Student's distribution, which is
	// used here, leaves the outliers to its tails.
	priorVariance = 2.5
	// priorPairs is how many pairs it counts for, and priorSpread likewise.
	priorPairs = 30
	// priorSpread is the variance of the logarithm of a sentence's length in most prose.
	priorSpread = 0.3
	// freedom is the degrees of freedom of Student's distribution.
	freedom = 5
)

func fitLengths(sizes [2]lengths, trusted []Bead) *fittedLengths {
	var source, target, squares float64
	for _, b := range trusted {
		source += sizes[0].of(b.Source)
		target += sizes[1].of(b.Target)
	}
	f := &fittedLengths{sizes: sizes, ratio: ratio(source, target)}
	for _, b := range trusted {
		difference, mean := f.compare(b.Source, b.Target)
		square := difference * difference / mean
		squares += square * (freedom + 1) / (freedom + square/priorVariance) // a step of EM, in which outliers count for little
	}
	f.variance = (squares + priorPairs*priorVariance) / float64(len(trusted)+priorPairs)
	for k := range longestSpan {
		f.chance[0][k], f.chance[1][k] = chanceOfLengths(sizes[0], k+1, f.ratio), chanceOfLengths(sizes[1], k+1, 1)
	}
	return f
}

func (f *fittedLengths) compare(source, target Span) (difference, mean float64) {
	expected, actual := float64(f.ratio*f.sizes[0].of(source)), f.sizes[1].of(target)
	return actual - expected, (actual + expected) / 2
}

// evidence returns the logarithm of the likelihood ratio, averaged over both directions.
func (f *fittedLengths) evidence(source, target Span) float64 {
	difference, mean := f.compare(source, target)
	chance := f.chance[0][source.Len()-1][source.Start] + f.chance[1][target.Len()-1][target.Start]
	return logStudent(difference, f.variance*mean) - float64(chance/2)
}

// chanceOfLengths fits a distribution to the logarithms of the scaled lengths of all
// spans of k sentences, and returns the log density of each.
func chanceOfLengths(l lengths, k int, scale float64) []float64 {
	logs := make([]float64, max(l.count()-k+1, 0))
	var mean, squares float64
	for i := range logs {
		logs[i] = numeric.Log(scale * l.of(Span{i, i + k}))
		mean += logs[i] / float64(len(logs))
	}
	for _, x := range logs {
		squares += float64((x - mean) * (x - mean))
	}
	variance := (squares + priorPairs*priorSpread/float64(k)) / float64(len(logs)+priorPairs) * (freedom - 1) / freedom
	for i, x := range logs {
		logs[i] = logStudent(x-mean, variance) - x
	}
	return logs
}

// logStudent is the log density of Student's distribution with five degrees of freedom,
// up to a constant that cancels in a ratio.
func logStudent(x, variance float64) float64 {
	base := 1 + x*x/(freedom*variance)
	return float64(-numeric.Log(base*base*base*base*base*base*variance) / 2)
}
