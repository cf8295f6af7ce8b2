package metric

// Signs counts the sentences on which a system does better than a baseline, worse,
// and the same.
type Signs struct{ Better, Worse, Equal int }

// CountSigns judges each sentence as Collins, Koehn and Kučerová (2005) do. BLEU has
// no value for one sentence, so a translation counts as better if putting it alone into
// the baseline's output raises the BLEU of the whole.
func CountSigns(system, baseline []Stats) Signs {
	var signs Signs
	whole := Sum(baseline).BLEU
	before := whole.Score()
	for i := range system {
		swapped := whole
		swapped.subtract(baseline[i].BLEU)
		swapped.Add(system[i].BLEU)
		switch after := swapped.Score(); {
		case after > before:
			signs.Better++
		case after < before:
			signs.Worse++
		default:
			signs.Equal++
		}
	}
	return signs
}

// subtract undoes Add exactly, as long as the statistics are whole numbers.
func (s *BLEUStats) subtract(less BLEUStats) {
	for n := range bleuOrder {
		s.Matches[n] -= less.Matches[n]
		s.Totals[n] -= less.Totals[n]
	}
	s.Length -= less.Length
	s.Reference -= less.Reference
}

// P returns the exact two-sided p-value of the sign test: the chance that tosses of a
// fair coin split at least as unevenly as Better and Worse.
func (s Signs) P() float64 {
	n, fewer := s.Better+s.Worse, min(s.Better, s.Worse)
	// Binomial coefficients are taken relative to the middle one, so none overflows.
	coefficient, all, extreme := 1.0, 0.0, 0.0
	for k := n / 2; k >= 0; k-- {
		both := coefficient
		if 2*k != n {
			both += coefficient // that of n-k
		}
		if all += both; k <= fewer {
			extreme += both
		}
		coefficient = coefficient * float64(k) / float64(n-k+1)
	}
	return extreme / all
}
