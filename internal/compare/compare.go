// Package compare sets the translations of several systems side by side on one test
// set. It takes plain outputs, so an engine and another program's file are judged alike.
//
// Scores come with bootstrap intervals and the paired bootstrap test (Koehn 2003,
// appendix A), and with the sign test of Collins, Koehn and Kučerová (2005). It departs
// from both in making the tests two-sided. Each system is scored once, sentence by
// sentence; every other figure is a sum of those statistics.
package compare

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/precedent-mt/precedent/internal/metric"
)

// An Output is what one system made of a test set.
type Output struct {
	Name string
	// Texts has a translation for each sentence. A blank one is no answer.
	Texts []string
	// The rest is known only of engines: for each sentence its confidence and the engine
	// whose candidate won, and the time that all took.
	Confidences []float64
	Winners     []string
	Elapsed     time.Duration
}

// A Stage is the outputs of engines that had only some of the examples.
type Stage struct {
	Examples int
	Outputs  []Output
}

// An Experiment is a test set and all that was made of it.
type Experiment struct {
	Sources    []string
	References [][]string
	Options    metric.Options

	Outputs []Output
	// Baseline is the index of the output that the others are tested against.
	Baseline int

	// Memory, if not nil, holds the translations of the nearest examples, and Matches the
	// score of each sentence's nearest example, where that reaches LeastMatch.
	Memory  []string
	Matches []int
	// Curve holds the stages of a learning curve, the smallest first.
	Curve []Stage
}

// Run scores the experiment.
func (e *Experiment) Run(ctx context.Context) (*Report, error) {
	references, err := metric.NewReferences(ctx, e.References, e.Options)
	if err != nil {
		return nil, err
	}
	r := &Report{
		Sentences: len(e.Sources), Baseline: e.Outputs[e.Baseline].Name, Signature: references.Signature(metric.BLEU),
		experiment: e,
	}
	var memory []metric.Stats
	if e.Memory != nil {
		if memory, err = references.Compare(ctx, e.Memory); err != nil {
			return nil, err
		}
	}
	for _, output := range e.Outputs {
		system, err := e.score(ctx, references, output)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", output.Name, err)
		}
		e.breakDown(&system, output, memory)
		r.Systems = append(r.Systems, system)
	}
	for i := range r.Systems {
		if i != e.Baseline {
			r.Systems[i].testAgainst(&r.Systems[e.Baseline])
		}
	}
	for _, stage := range e.Curve {
		point, err := e.scoreStage(ctx, references, stage)
		if err != nil {
			return nil, err
		}
		r.Curve = append(r.Curve, point)
	}
	return r, nil
}

func (e *Experiment) score(ctx context.Context, references *metric.References, output Output) (s System, err error) {
	if s.sentences, err = references.Compare(ctx, output.Texts); err != nil {
		return s, err
	}
	if s.bootstrap, err = metric.NewBootstrap(ctx, s.sentences, e.Options.Threads); err != nil {
		return s, err
	}
	s.Summary, s.Intervals = e.summarize(output, s.sentences), map[string][2]float64{}
	for _, m := range reported() {
		low, high := s.bootstrap.Interval(m)
		s.Intervals[m.String()] = [2]float64{round(low), round(high)}
	}
	if output.Elapsed > 0 {
		s.Speed = round(float64(len(output.Texts)) / output.Elapsed.Seconds())
	}
	return s, nil
}

func (e *Experiment) scoreStage(ctx context.Context, references *metric.References, stage Stage) (Point, error) {
	point := Point{Examples: stage.Examples}
	for _, output := range stage.Outputs {
		sentences, err := references.Compare(ctx, output.Texts)
		if err != nil {
			return Point{}, fmt.Errorf("%s: %w", output.Name, err)
		}
		point.Systems = append(point.Systems, e.summarize(output, sentences))
	}
	return point, nil
}

func (e *Experiment) summarize(output Output, sentences []metric.Stats) Summary {
	asked := len(e.where(func(i int) bool { return !blank(e.Sources[i]) }))
	return Summary{
		Name: output.Name, Scores: scoresOf(metric.Sum(sentences)),
		Answered: round(float64(len(e.answered(output))) / float64(max(1, asked))),
	}
}

func (s *System) testAgainst(baseline *System) {
	ahead, p := s.bootstrap.Against(baseline.bootstrap, metric.BLEU)
	signs := metric.CountSigns(s.sentences, baseline.sentences)
	s.PValue, s.Ahead = new(round(p)), &ahead
	s.SignTest = &SignTest{Better: signs.Better, Worse: signs.Worse, Equal: signs.Equal, PValue: signs.P()}
}

// where returns the numbers of the sentences that pass a test.
func (e *Experiment) where(test func(i int) bool) []int {
	var chosen []int
	for i := range e.Sources {
		if test(i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

func (e *Experiment) answered(output Output) []int {
	return e.where(func(i int) bool { return !blank(e.Sources[i]) && !blank(output.Texts[i]) })
}

func blank(text string) bool { return strings.TrimSpace(text) == "" }

// round keeps four decimals, as the score command does.
func round(x float64) float64 { return math.Round(x*1e4) / 1e4 }
