package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/compare"
)

// A ranking is the systems of one comparison, by name.
type ranking map[string]compare.System

func bonuses() []string { return []string{"local", "neighbour", "origin", "recency"} }

func without(bonuses ...string) string { return "fragment:" + strings.Join(bonuses, "=off:") + "=off" }

func (b *bench) quality(ctx context.Context) error {
	sets := []dataSet{multi30k(), tanaka(), europarl(), software(), tatoeba()}
	results := map[dataSet]ranking{}
	notes := []string{"BLEU and chrF2 are lower-cased. Each store is tuned on its set's development files; tatoeba-de-en is scored against all its references."}
	scores := [][]string{{"test set", "system", "BLEU", "95% interval", "chrF2", "answered"}}
	for _, set := range sets {
		s, err := b.tuned(ctx, set)
		if err != nil {
			return err
		}
		report, err := b.compare(ctx, s)
		if err != nil {
			return err
		}
		results[set], notes = ranking{}, append(notes, s.note)
		for _, system := range report.Systems {
			results[set][system.Name] = system
			if interval := system.Intervals["BLEU"]; !strings.Contains(system.Name, ":") {
				scores = append(scores, []string{
					set.name, system.Name, plain.of(system.BLEU), plain.of(interval[0]) + " to " + plain.of(interval[1]),
					plain.of(system.ChrF), percent.of(100 * system.Answered),
				})
			}
		}
	}
	b.printTable("Quality", scores, notes...)
	b.printFigures("Against Moses", againstMoses(sets[:4], results), "The p-values are two-sided, from the paired bootstrap, and 1 where there is no lead.")
	b.printFigures("Between the engines", betweenEngines(sets, results))
	b.printFigures("The context bonuses", slices.Concat(ablations(software(), results), ablations(europarl(), results)),
		"A bonus's share is what `fragment` loses when it alone is switched off, with no tuning afterwards.")
	return nil
}

// compare runs the engines that a set's figures need. Moses is the baseline where it has
// translations.
func (b *bench) compare(ctx context.Context, s *trained) (report compare.Report, err error) {
	args := s.compareArguments()
	engines := []string{"all"}
	if s.dataSet != tatoeba() {
		moses, err := copyLines(filepath.Join(b.data, "..", "peers", s.name+".moses.txt"), filepath.Join(s.dir, "moses.txt"), b.lines)
		if err != nil {
			return report, err
		}
		engines, args = []string{"hybrid", "fragment", "phrase", "memory"}, append(args, "--system", "Moses="+moses, "--baseline", "Moses")
	}
	if s.dataSet == software() || s.dataSet == europarl() {
		for _, bonus := range bonuses() {
			engines = append(engines, without(bonus))
		}
		engines = append(engines, without(bonuses()...))
	}
	args = append(args, "--engines", strings.Join(engines, ","), "--html", filepath.Join(s.dir, "report.html"))
	err = b.query(ctx, &report, args...)
	return report, err
}

func (s *trained) compareArguments() []string {
	args := []string{"compare", "--db", s.path, "--source", s.test.source, "--reference", s.test.target, "--lowercase"}
	if s.tokenized {
		args = append(args, "--tokenize", "none")
	}
	return args
}

func againstMoses(sets []dataSet, results map[dataSet]ranking) (rows []row) {
	mean := 0.0
	for _, set := range sets {
		phrase, hybrid, moses := results[set]["phrase"], results[set]["hybrid"], results[set]["Moses"]
		peer, p := "Moses "+plain.of(moses.BLEU), 1.0
		if hybrid.BLEU > moses.BLEU {
			p = *hybrid.PValue
		}
		rows = append(rows,
			row{set.name + ": `phrase`, BLEU over Moses", phrase.BLEU - moses.BLEU, gain, atLeast(-0.5), peer},
			row{set.name + ": `hybrid`, BLEU over Moses", hybrid.BLEU - moses.BLEU, gain, atLeast(1), peer},
			row{set.name + ": `hybrid`, p of its lead", p, chance, under(0.05), ""},
		)
		mean += (hybrid.BLEU - moses.BLEU) / float64(len(sets))
	}
	return append(rows, row{"mean: `hybrid`, BLEU over Moses", mean, gain, atLeast(2), ""})
}

func betweenEngines(sets []dataSet, results map[dataSet]ranking) (rows []row) {
	for _, set := range sets {
		least := 0.0
		if set == software() || set == tatoeba() {
			least = 1.5 // these have the near matches that the hybrid is for
		}
		rows = append(rows, row{set.name + ": `hybrid`, BLEU over `phrase`", results[set]["hybrid"].BLEU - results[set]["phrase"].BLEU, gain, atLeast(least), ""})
	}
	for _, name := range []string{"example", "analogy"} {
		system, figure := results[tatoeba()][name], fmt.Sprintf("%s: `%s`, ", tatoeba().name, name)
		rows = append(rows, row{figure + "answered", 100 * system.Answered, percent, atLeast(30), ""})
		if a := system.OnAnswered; a != nil {
			rows = append(rows, row{figure + "BLEU over `memory` on those", a.BLEU - a.Memory.BLEU, gain, atLeast(10), "`memory` " + plain.of(a.Memory.BLEU)})
		}
	}
	for _, set := range sets {
		r := row{figure: set.name + ": `hybrid`, rank correlation of confidence with chrF2", unit: plain}
		if correlation := results[set]["hybrid"].Correlation; correlation != nil {
			r.value = *correlation
		}
		if set == software() {
			r.target = atLeast(0.5)
		}
		rows = append(rows, r)
	}
	return rows
}

func ablations(set dataSet, results map[dataSet]ranking) []row {
	r := results[set]
	fragment := r["fragment"].BLEU
	rows := []row{{set.name + ": `fragment` over `phrase`, relative", 100 * (fragment/r["phrase"].BLEU - 1), percent, atLeast(1), "Brown (2005): 1%"}}
	for _, bonus := range bonuses() {
		rows = append(rows, row{figure: set.name + ": BLEU from `" + bonus + "`", value: fragment - r[without(bonus)].BLEU, unit: gain})
	}
	return append(rows, row{figure: set.name + ": BLEU from all four", value: fragment - r[without(bonuses()...)].BLEU, unit: gain})
}
