package treephrase

import (
	"context"
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A Report is the coverage of a test set under each pair of policies.
type Report struct {
	Treelets    int `json:"treelets"`
	TreePhrases int `json:"tree_phrases"`
	Sentences   int `json:"sentences"`
	// Skipped counts the further sentences, which have a side that is empty or over MaxWords.
	Skipped     int   `json:"skipped"`
	SourceWords int   `json:"source_words"`
	TargetWords int   `json:"target_words"`
	Raw         []Row `json:"raw"`
	Corrected   []Row `json:"corrected"`
}

// A Row is a Coverage in percent of the words.
type Row struct {
	SourcePolicy     Policy  `json:"source_policy"`
	TargetPolicy     Policy  `json:"target_policy"`
	Source           float64 `json:"source"`
	SourceContiguous float64 `json:"source_contiguous"`
	Target           float64 `json:"target"`
	TargetContiguous float64 `json:"target_contiguous"`
}

// policyPairs are for the source and the target, in the order of the paper's tables.
var policyPairs = [...][2]Policy{{Exact, Exact}, {Exact, Relaxed}, {Exact, Limited}, {Relaxed, Exact}, {Relaxed, Relaxed}, {Relaxed, Limited}}

// A tally is the measure of one sentence.
type tally struct {
	sourceWords, targetWords int
	raw, corrected           [len(policyPairs)]Coverage
}

// Measure returns the coverage of sentences and their references, of which there must be as many.
func (t *Table) Measure(ctx context.Context, m *model.Model, removed *roaring.Bitmap, sources, references []string, threads int) (Report, error) {
	tallies := make([]tally, len(sources))
	err := parallel.For(ctx, threads, len(sources), func(_, i int) error {
		tallies[i] = t.tally(m.Source.SourceKeys(m.PlainSource(sources[i])), m.TargetWords(references[i]), removed)
		return nil
	})
	r := Report{Treelets: t.treelets.len(), TreePhrases: t.phrases.len()}
	for i := range tallies {
		r.SourceWords, r.TargetWords = r.SourceWords+tallies[i].sourceWords, r.TargetWords+tallies[i].targetWords
		r.Sentences += min(1, tallies[i].sourceWords)
	}
	r.Skipped = len(sources) - r.Sentences
	for n, policies := range policyPairs {
		var raw, corrected Coverage
		for i := range tallies {
			raw.add(tallies[i].raw[n])
			corrected.add(tallies[i].corrected[n])
		}
		r.Raw, r.Corrected = append(r.Raw, r.row(policies, raw)), append(r.Corrected, r.row(policies, corrected))
	}
	return r, err
}

func (t *Table) tally(source []string, target []uint32, removed *roaring.Bitmap) tally {
	if min(len(source), len(target)) == 0 || max(len(source), len(target)) > MaxWords {
		return tally{}
	}
	result := tally{sourceWords: len(source), targetWords: len(target)}
	var matches *Matches
	for n, policies := range policyPairs {
		if n == 0 || policies[0] != policyPairs[n-1][0] {
			matches = t.Match(source, policies[0], removed)
		}
		units := matches.Units(target, policies[1])
		result.raw[n] = Raw(units)
		result.corrected[n], _ = Corrected(units)
	}
	return result
}

func (r *Report) row(policies [2]Policy, c Coverage) Row {
	percent := func(n, of int) float64 { return math.Round(1e4*float64(n)/float64(max(of, 1))) / 100 }
	return Row{
		policies[0], policies[1],
		percent(c.Source, r.SourceWords), percent(c.SourceContiguous, r.SourceWords),
		percent(c.Target, r.TargetWords), percent(c.TargetContiguous, r.TargetWords),
	}
}
