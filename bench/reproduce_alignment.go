package main

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/format"
)

const (
	// fastAlignHansards is fast_align's recorded CPU time for both directions of the Hansards.
	fastAlignHansards = 166
	// modelPairs is how much of the Hansards the models are compared on.
	modelPairs = 20_000
)

// aligner holds the default aligner against its targets.
func (b *bench) aligner(ctx context.Context) error {
	hansards, err := b.hansards(b.pairs)
	if err != nil {
		return err
	}
	french, spent, err := b.errorRate(ctx, hansards)
	if err != nil {
		return err
	}
	bicici, err := b.bicici()
	if err != nil {
		return err
	}
	german, _, err := b.errorRate(ctx, bicici)
	if err != nil {
		return err
	}
	pace, err := b.yardstick(ctx)
	if err != nil {
		return err
	}
	peer := fastAlignHansards * pace.factor
	b.printFigures("The default aligner", []row{
		{"Hansards: error rate", french, plain, atMost(7.6), "mgiza 7.60, fast_align 11.77, both by intersection"},
		{"Hansards: CPU time", spent.CPU, seconds, under(peer / 2), "fast_align " + seconds.of(peer)},
		{"Biçici with Europarl: error rate", german, plain, atMost(21.7), "fast_align 27.15"},
	}, "Precedent's figures are with grow-diag-final-and.", pace.note)
	return nil
}

// alignmentModels repeats section 4.6 of Koehn, Och and Marcu.
func (b *bench) alignmentModels(ctx context.Context) error {
	pairs := modelPairs
	if b.pairs > 0 {
		pairs = b.pairs
	}
	hansards, err := b.hansards(pairs)
	if err != nil {
		return err
	}
	models := []align.Kind{align.IBM4, align.IBM3, align.IBM2, align.IBM1, align.HMM}
	var choices []align.Options
	for _, model := range models {
		choices = append(choices, align.Options{Model: model, Heuristic: align.DiagAnd})
	}
	systems, err := b.rankAlignments(ctx, choices)
	if err != nil {
		return err
	}
	cells := [][]string{{"model", "error rate", "CPU time", "BLEU", "p against ibm4"}}
	for i, model := range models {
		rate, spent, err := b.errorRate(ctx, hansards, "--model", model.String(), "--symmetrize", align.DiagAnd.String())
		if err != nil {
			return err
		}
		cells = append(cells, []string{model.String(), plain.of(rate), seconds.of(spent.CPU), plain.of(systems[i].BLEU), pValue(systems[i])})
	}
	b.printTable("Alignment models", cells,
		fmt.Sprintf("All with diag-and. Error rate and time are for the first %d pairs of the Hansards.", pairs), alignmentNote())
	return nil
}

// heuristics repeats section 4.5 of Koehn, Och and Marcu, and 4.3 of Klasinas. Both had Model 4.
func (b *bench) heuristics(ctx context.Context) error {
	var choices []align.Options
	for _, h := range []align.Heuristic{align.DiagAnd, align.Diag, align.Base, align.ForeignToEnglish, align.EnglishToForeign, align.Union, align.Intersection} {
		choices = append(choices, align.Options{Model: align.IBM4, Heuristic: h})
	}
	systems, err := b.rankAlignments(ctx, choices)
	if err != nil {
		return err
	}
	cells := [][]string{{"heuristic", "BLEU", "p against diag-and"}}
	for i, choice := range choices {
		cells = append(cells, []string{choice.Heuristic.String(), plain.of(systems[i].BLEU), pValue(systems[i])})
	}
	b.printTable("Symmetrisation heuristics", cells, "All with Model 4.", alignmentNote())
	return nil
}

// alignmentSet is small, because each row trains a store, and is Klasinas' pair of languages.
func alignmentSet() dataSet { return tatoebaFrom("el") }

func alignmentNote() string {
	return "BLEU is that of `phrase` on " + alignmentSet().name + ", untuned."
}

// rankAlignments scores `phrase` with each way of aligning, against the first.
func (b *bench) rankAlignments(ctx context.Context, choices []align.Options) ([]compare.System, error) {
	var s *trained
	var err error
	systems := make([]string, len(choices))
	for i, choice := range choices {
		model, heuristic := choice.Model.String(), choice.Heuristic.String()
		if s, err = b.variant(ctx, alignmentSet(), "--no-tune", "--set", "aligner="+model, "--set", "symmetrize="+heuristic); err != nil {
			return nil, err
		}
		if systems[i], err = b.output(ctx, s, model+"-"+heuristic, "--engine", "phrase"); err != nil {
			return nil, err
		}
	}
	return b.rank(ctx, s, systems...)
}

// A goldText is tokenised parallel text whose first pairs have reference links.
type goldText struct{ source, target, links string }

// errorRate aligns a text on one thread.
func (b *bench) errorRate(ctx context.Context, text goldText, args ...string) (float64, cost, error) {
	command := []string{"align", "words", "--json", "--threads", "1", "--tokenized", "--gold", text.links}
	printed, spent, err := b.precedent(ctx, slices.Concat(command, args, []string{text.source, text.target})...)
	if err != nil {
		return 0, spent, err
	}
	var scores struct {
		ErrorRate float64 `json:"error_rate"`
	}
	err = json.Unmarshal(printed, &scores)
	return scores.ErrorRate, spent, err
}

func (b *bench) goldFile(name string) string { return filepath.Join(b.data, "align-gold", name) }

// hansards returns the first pairs of the Hansards, or all for 0.
func (b *bench) hansards(pairs int) (text goldText, err error) {
	const goldPairs = 447
	text = goldText{b.goldFile("hansards-ready.fr.gz"), b.goldFile("hansards-ready.en.gz"), b.goldFile("hansards-test.gold")}
	if pairs == 0 {
		return text, nil
	}
	pairs = max(pairs, goldPairs)
	name := filepath.Join(b.dir, "hansards-"+strconv.Itoa(pairs))
	if text.source, err = copyLines(text.source, name+".fr", pairs); err == nil {
		text.target, err = copyLines(text.target, name+".en", pairs)
	}
	return text, err
}

// bicici returns Biçici's pairs, followed by Europarl split at punctuation.
func (b *bench) bicici() (goldText, error) {
	word, name := regexp.MustCompile(`[\pL\pN]+|\S`), filepath.Join(b.dir, "bicici-"+strconv.Itoa(b.pairs))
	for _, language := range []string{"de", "en"} {
		lines, err := format.ReadLines(b.goldFile("bicici-de-en."+language), format.Options{})
		if err != nil {
			return goldText{}, err
		}
		training, err := b.trainingLines(europarl(), language)
		if err != nil {
			return goldText{}, err
		}
		for _, line := range training {
			lines = append(lines, strings.Join(word.FindAllString(line, -1), " "))
		}
		if err := writeLines(name+"."+language, lines); err != nil {
			return goldText{}, err
		}
	}
	return goldText{name + ".de", name + ".en", b.goldFile("bicici-de-en.gold")}, nil
}
