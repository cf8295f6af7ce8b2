package compare

import "github.com/precedent-mt/precedent/internal/metric"

// LeastMatch is the lowest match score that the bands tell apart.
const LeastMatch = 50

// breakDown adds the figures for parts of the test set.
func (e *Experiment) breakDown(s *System, output Output, memory []metric.Stats) {
	if e.Matches != nil {
		s.Bands = e.bands(s.sentences)
	}
	answered := e.answered(output)
	if len(answered) == 0 {
		return
	}
	s.OnAnswered = &OnAnswered{Sentences: len(answered), Scores: scoresOn(s.sentences, answered)}
	if memory != nil {
		s.OnAnswered.Memory = new(scoresOn(memory, answered))
	}
	if output.Winners != nil {
		s.Winners = map[string]int{}
		for _, i := range answered {
			s.Winners[output.Winners[i]]++
		}
	}
	if output.Confidences != nil {
		var confidences, qualities []float64
		for _, i := range answered {
			confidences, qualities = append(confidences, output.Confidences[i]), append(qualities, s.sentences[i].ChrF.Score())
		}
		if correlation, ok := metric.RankCorrelation(confidences, qualities); ok {
			s.Correlation = new(round(correlation))
		}
	}
}

// bands scores the ranges of match by which translators price their work, leaving out
// those that have no sentence.
func (e *Experiment) bands(sentences []metric.Stats) []Band {
	var bands []Band
	for _, band := range []struct {
		name        string
		least, most int
	}{{"0-49", 0, LeastMatch - 1}, {"50-74", LeastMatch, 74}, {"75-84", 75, 84}, {"85-94", 85, 94}, {"95-99", 95, 99}, {"100", 100, 100}} {
		chosen := e.where(func(i int) bool {
			return band.least <= e.Matches[i] && e.Matches[i] <= band.most && !blank(e.Sources[i])
		})
		if len(chosen) > 0 {
			bands = append(bands, Band{Match: band.name, Sentences: len(chosen), Scores: scoresOn(sentences, chosen)})
		}
	}
	return bands
}

func scoresOn(sentences []metric.Stats, chosen []int) Scores {
	var sum metric.Stats
	for _, i := range chosen {
		sum.Add(&sentences[i])
	}
	return scoresOf(&sum)
}
