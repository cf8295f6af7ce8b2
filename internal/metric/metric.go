package metric

// A Metric is one of the measures that [Stats] can give.
type Metric int

// The metrics. Lower is better for TER, WER and PER, higher for the others.
const (
	BLEU Metric = iota
	ChrF
	ChrFPlus
	TER
	NIST
	WER
	PER
)

// All returns the metrics in the order in which they are reported.
func All() []Metric {
	return []Metric{BLEU, ChrF, ChrFPlus, TER, NIST, WER, PER}
}

// String returns the name under which the metric is published.
func (m Metric) String() string {
	return [...]string{"BLEU", "chrF2", "chrF2++", "TER", "NIST", "WER", "PER"}[m]
}

// Stats are the sufficient statistics of all metrics, for one sentence or the
// sum of many.
type Stats struct {
	BLEU           BLEUStats
	ChrF, ChrFPlus ChrFStats
	NIST           NISTStats
	TER, WER, PER  ErrorStats
}

// Add adds the statistics of more text to s.
func (s *Stats) Add(more *Stats) {
	s.BLEU.Add(more.BLEU)
	s.ChrF.Add(more.ChrF)
	s.ChrFPlus.Add(more.ChrFPlus)
	s.NIST.Add(more.NIST)
	s.TER.Add(more.TER)
	s.WER.Add(more.WER)
	s.PER.Add(more.PER)
}

// Sum returns the statistics of a corpus from those of its sentences.
func Sum(sentences []Stats) *Stats {
	var sum Stats
	for i := range sentences {
		sum.Add(&sentences[i])
	}
	return &sum
}

// Score returns one metric.
func (s *Stats) Score(m Metric) float64 {
	return [...]func() float64{
		BLEU: s.BLEU.Score, ChrF: s.ChrF.Score, ChrFPlus: s.ChrFPlus.Score, NIST: s.NIST.Score,
		TER: s.TER.Score, WER: s.WER.Score, PER: s.PER.Score,
	}[m]()
}

// addTo adds terms to sums, place by place.
func addTo(sums, terms []float64) {
	for i, term := range terms {
		sums[i] += term
	}
}
