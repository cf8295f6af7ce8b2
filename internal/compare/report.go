package compare

import "github.com/precedent-mt/precedent/internal/metric"

// A Report is the result of an experiment. Its fields are its JSON form.
type Report struct {
	Sentences int      `json:"sentences"`
	Signature string   `json:"signature"` // of BLEU
	Baseline  string   `json:"baseline"`
	Systems   []System `json:"systems"`
	Curve     []Point  `json:"curve,omitempty"`

	experiment *Experiment
}

// Scores are the metrics that a report gives.
type Scores struct {
	BLEU float64 `json:"BLEU"`
	ChrF float64 `json:"chrF2"`
	TER  float64 `json:"TER"`
}

func reported() []metric.Metric { return []metric.Metric{metric.BLEU, metric.ChrF, metric.TER} }

func scoresOf(s *metric.Stats) Scores {
	return Scores{BLEU: round(s.Score(metric.BLEU)), ChrF: round(s.Score(metric.ChrF)), TER: round(s.Score(metric.TER))}
}

// A Summary is a system's result on the whole test set, where no answer counts as an
// empty translation.
type Summary struct {
	Name string `json:"name"`
	Scores
	// Answered is the share, from 0 to 1, of the sentences that are not blank.
	Answered float64 `json:"answered"`
}

// A System is all that was found about one output.
type System struct {
	Summary
	// Intervals are the 95% confidence intervals, by metric.
	Intervals map[string][2]float64 `json:"intervals"`
	// PValue is that of the paired bootstrap on BLEU, and Ahead the share of its draws on
	// which the system beat the baseline. These and SignTest are nil for the baseline.
	PValue   *float64  `json:"p_value"`
	Ahead    *float64  `json:"ahead,omitempty"`
	SignTest *SignTest `json:"sign_test,omitempty"`
	// Speed is in sentences a second.
	Speed      float64     `json:"sentences_per_second,omitzero"`
	OnAnswered *OnAnswered `json:"on_answered,omitempty"`
	Bands      []Band      `json:"bands,omitempty"`
	// Winners counts the answers by the engine that proposed them.
	Winners map[string]int `json:"winners,omitempty"`
	// Correlation is Spearman's, between confidence and sentence chrF2, over the answers.
	Correlation *float64 `json:"confidence_correlation,omitempty"`

	sentences []metric.Stats
	bootstrap *metric.Bootstrap
}

// A SignTest counts the sentences that are better than the baseline's, worse and equal.
type SignTest struct {
	Better int     `json:"better"`
	Worse  int     `json:"worse"`
	Equal  int     `json:"equal"`
	PValue float64 `json:"p_value"`
}

// OnAnswered is a system's result on only the sentences that it answers, beside that
// of the nearest examples on the same sentences.
type OnAnswered struct {
	Sentences int `json:"sentences"`
	Scores
	Memory *Scores `json:"memory,omitempty"`
}

// A Band is a system's result on the sentences whose best match lies in one range.
type Band struct {
	Match     string `json:"match"`
	Sentences int    `json:"sentences"`
	Scores
}

// A Point is the results at one size of a learning curve.
type Point struct {
	Examples int       `json:"examples"`
	Systems  []Summary `json:"systems"`
}
