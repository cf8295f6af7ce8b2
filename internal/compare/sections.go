package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/compare/chart"
)

// A section is one topic of a report, ready to be shown as text or HTML. The first
// column names a system and the others hold figures.
type section struct {
	Title, Note string
	Header      []string
	Rows        [][]string
	Chart       chart.Chart // only in HTML
}

// missing stands for a figure that does not apply.
const missing = "-"

func (r *Report) sections() []section {
	all := []section{r.scores(), r.tests(), r.answers(), r.bands(), r.winners(), r.curve()}
	return slices.DeleteFunc(all, func(s section) bool { return len(s.Rows) == 0 })
}

func (r *Report) scores() section {
	t := section{
		Title:  "Scores",
		Note:   "± is half the 95% bootstrap interval. Lower TER is better. Confidence is its rank correlation with chrF2.",
		Header: []string{"system", "BLEU", "chrF2", "TER", "answered", "sentences/s", "confidence"},
	}
	bars := chart.Bars{Title: "BLEU, with 95% intervals"}
	for _, s := range r.Systems {
		row := []string{s.Name}
		for _, m := range reported() {
			interval := s.Intervals[m.String()]
			row = append(row, fmt.Sprintf("%.2f ±%.2f", s.bootstrap.Score(m), (interval[1]-interval[0])/2))
		}
		speed, correlation := missing, missing
		if s.Speed > 0 {
			speed = strconv.FormatFloat(s.Speed, 'f', 1, 64)
		}
		if s.Correlation != nil {
			correlation = decimal(*s.Correlation)
		}
		t.Rows = append(t.Rows, append(row, percent(s.Answered), speed, correlation))
		bars.Bars = append(bars.Bars, chart.Bar{Name: s.Name, Value: s.BLEU, Low: s.Intervals["BLEU"][0], High: s.Intervals["BLEU"][1]})
	}
	t.Chart = bars
	return t
}

func (r *Report) tests() section {
	t := section{
		Title:  "Against " + r.Baseline,
		Note:   "* marks p < 0.05, two-sided. The sign test counts sentences.",
		Header: []string{"system", "BLEU", "bootstrap p", "better", "worse", "equal", "sign test p"},
	}
	baseline := r.Systems[r.experiment.Baseline]
	for _, s := range r.Systems {
		if signs := s.SignTest; signs != nil {
			t.Rows = append(t.Rows, []string{
				s.Name, fmt.Sprintf("%+.2f", s.BLEU-baseline.BLEU), probability(*s.PValue),
				strconv.Itoa(signs.Better), strconv.Itoa(signs.Worse), strconv.Itoa(signs.Equal), probability(signs.PValue),
			})
		}
	}
	return t
}

func (r *Report) answers() section {
	t := section{
		Title:  "On the sentences that each answers",
		Note:   "Memory is the nearest example's translation, on those same sentences.",
		Header: []string{"system", "sentences", "BLEU", "memory's BLEU", "chrF2", "memory's chrF2"},
	}
	for _, s := range r.Systems {
		if a := s.OnAnswered; a != nil && a.Memory != nil {
			t.Rows = append(t.Rows, []string{
				s.Name, strconv.Itoa(a.Sentences), decimal(a.BLEU), decimal(a.Memory.BLEU), decimal(a.ChrF), decimal(a.Memory.ChrF),
			})
		}
	}
	return t
}

func (r *Report) bands() section {
	bands := r.Systems[0].Bands
	if len(bands) == 0 {
		return section{}
	}
	t := section{Title: "BLEU by the best match in the memory", Header: []string{"system"}}
	lines := chart.Lines{Title: t.Title, X: "best match", Y: "BLEU"}
	counts := []string{"(sentences)"}
	for _, band := range bands {
		t.Header, counts = append(t.Header, band.Match+"%"), append(counts, strconv.Itoa(band.Sentences))
	}
	for _, s := range r.Systems {
		row, series := []string{s.Name}, chart.Series{Name: s.Name}
		for i, band := range s.Bands {
			row, series.Points = append(row, decimal(band.BLEU)), append(series.Points, chart.Point{X: float64(i), Y: band.BLEU})
		}
		t.Rows, lines.Series = append(t.Rows, row), append(lines.Series, series)
	}
	lines.Categories = t.Header[1:]
	t.Rows, t.Chart = append(t.Rows, counts), lines
	return t
}

// winners covers the systems that pass on the answers of other engines.
func (r *Report) winners() section {
	var mixed []System
	totals := map[string]int{}
	for _, s := range r.Systems {
		engine, _, _ := strings.Cut(s.Name, ":")
		if len(s.Winners) == 0 || len(s.Winners) == 1 && s.Winners[engine] > 0 {
			continue
		}
		mixed = append(mixed, s)
		for winner, wins := range s.Winners {
			totals[winner] += wins
		}
	}
	engines := slices.SortedFunc(maps.Keys(totals), func(a, b string) int { return cmp.Or(totals[b]-totals[a], cmp.Compare(a, b)) })
	t := section{Title: "Whose candidate won", Header: append([]string{"system"}, engines...)}
	for _, s := range mixed {
		row := []string{s.Name}
		for _, engine := range engines {
			row = append(row, fmt.Sprintf("%d (%s)", s.Winners[engine], percent(float64(s.Winners[engine])/float64(s.OnAnswered.Sentences))))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (r *Report) curve() section {
	if len(r.Curve) == 0 {
		return section{}
	}
	t := section{Title: "BLEU by the number of examples", Header: []string{"system"}}
	lines := chart.Lines{Title: t.Title, X: "examples", Y: "BLEU", Logarithmic: true}
	for _, point := range r.Curve {
		t.Header = append(t.Header, strconv.Itoa(point.Examples))
	}
	for i, s := range r.Curve[0].Systems {
		row, series := []string{s.Name}, chart.Series{Name: s.Name}
		for _, point := range r.Curve {
			bleu := point.Systems[i].BLEU
			row, series.Points = append(row, decimal(bleu)), append(series.Points, chart.Point{X: float64(point.Examples), Y: bleu})
		}
		t.Rows, lines.Series = append(t.Rows, row), append(lines.Series, series)
	}
	t.Chart = lines
	return t
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// probability keeps its digits in line whether or not it has a star.
func probability(p float64) string {
	switch {
	case p < 0.001:
		return "* <0.001"
	case p < 0.05:
		return fmt.Sprintf("* %.3f", p)
	default:
		return fmt.Sprintf("%.3f", p)
	}
}
