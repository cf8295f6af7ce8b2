package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/compare"
)

// reproductions are the sections that repeat the papers' comparisons.
func reproductions() []section {
	return []section{
		phraseSection("phrase-length", "The longest phrase", "length=7", "length=4", "length=3", "length=2", "length=1"),
		phraseSection("lexical-weights", "Lexical weights", "lexical=on", "lexical=off"),
		phraseSection("weightings", "Weighted phrase pairs",
			"weighting=equal", "weighting=weight", "weighting=weight_d", "weighting=exact", "weighting=lenwe", "weighting=cor_icor"),
		// The paper compares the two with phrases of up to four words, and no lexical weights.
		phraseSection("joint-phrases", "Joint against extracted phrases",
			"length=4 lexical=off", "length=4 lexical=off joint=alone", "length=7", "joint=alone", "joint=added"),
		{"aligner", (*bench).aligner},
		{"alignment-models", (*bench).alignmentModels},
		{"heuristics", (*bench).heuristics},
		{"word-phrase", (*bench).wordAgainstPhrase},
		{"seed-selection", (*bench).seedSelection},
		{"stems", (*bench).stems},
		{"compounds", (*bench).compounds},
		{"sentences", (*bench).sentences},
		{"similarity", (*bench).knownMixtures},
		{"selection", (*bench).selection},
		{"cleaning", (*bench).cleaning},
		{"parser", (*bench).parser},
		{"clauses", (*bench).clauses},
		{"preordering", (*bench).preordering},
		nounphraseSection("noun-phrases", multi30k()),
		nounphraseSection("noun-phrases-europarl", europarl()),
		{"constituents", (*bench).constituents},
		treeletSection("treelet-fr", multi30k().between("en", "fr"), 0, "the paper: +1.83"),
		treeletSection("treelet-ja", tanaka().between("en", "ja"), 0, "the paper: +2.60"),
		treeletSection("treelet-de", multi30k(), -1.5, ""),
		{"tree-phrases", (*bench).treePhrases},
		{"templates", (*bench).templates},
		{"marker", (*bench).markerChunks},
		signsSection("signs-to-text", "gsg", "de", atLeast(19)),
		signsSection("text-to-signs", "de", "gsg", target{}),
		{"cascade", (*bench).cascade},
		{"transliteration", (*bench).transliteration},
		{"lexicon", (*bench).lexicon},
		{"dictionary", (*bench).dictionary},
		{"all-engines", (*bench).allEngines},
	}
}

// variant returns a store of a data set, trained with some arguments. Unless they hold
// --no-tune, `phrase` alone is tuned, on the development set. The papers' systems had no
// pre-ordering, so it has none unless they ask for it.
func (b *bench) variant(ctx context.Context, set dataSet, args ...string) (*trained, error) {
	c, err := b.prepare(set)
	if err != nil {
		return nil, err
	}
	s := &trained{corpus: c, path: filepath.Join(c.dir, "variant-"+digest(args)+".db")}
	if !slices.Contains(args, "--no-tune") && !slices.Contains(args, "tune=all") {
		args = append(slices.Clip(args), "--set", "tune=phrase")
	}
	args = append([]string{"--set", "reorder=none"}, args...)
	return s, b.makeOnce(s, func() error {
		if err := b.importExamples(ctx, s, 0); err != nil {
			return err
		}
		if slices.Contains(args, "reorder=clause") {
			if err := b.addParser(ctx, s, s.from); err != nil {
				return err
			}
		}
		return b.trainOnDev(ctx, s, args)
	})
}

// withEngine returns a copy of a store, with an engine trained and tuned in it.
func (b *bench) withEngine(ctx context.Context, base *trained, engine string, args ...string) (*trained, error) {
	return b.derive(ctx, base, append([]string{engine}, args...), func(s *trained) error {
		return b.trainOnDev(ctx, s, append([]string{"--engine", engine}, args...))
	})
}

// derive returns a copy of a store that change has worked on. The key tells it from others.
func (b *bench) derive(ctx context.Context, base *trained, key []string, change func(*trained) error) (*trained, error) {
	s := &trained{corpus: base.corpus, path: strings.TrimSuffix(base.path, ".db") + "-" + digest(key) + ".db"}
	return s, b.makeOnce(s, func() error {
		if _, _, err := b.precedent(ctx, "backup", "--db", base.path, s.path); err != nil {
			return err
		}
		return change(s)
	})
}

func (b *bench) trainOnDev(ctx context.Context, s *trained, args []string) error {
	if !slices.Contains(args, "--no-tune") {
		args = append(slices.Clip(args), "--dev-source", s.dev.source, "--dev-reference", s.dev.target)
	}
	printed, spent, err := b.precedent(ctx, slices.Concat([]string{"train", "--db", s.path, "--json"}, args)...)
	if s.Train = spent; err != nil {
		return err
	}
	return json.Unmarshal(printed, &s.Report)
}

// makeOnce makes a store, unless an earlier run has.
func (b *bench) makeOnce(s *trained, create func() error) error {
	if s.readRecord() {
		return nil
	}
	if err := errors.Join(os.RemoveAll(s.path), create()); err != nil {
		return err
	}
	return s.writeRecord()
}

func digest(args []string) string {
	return fmt.Sprintf("%.4x", sha256.Sum256([]byte(strings.Join(args, "\x00"))))
}

// rank scores systems on the test set, in the order given, with p-values against the first.
// Each is an engine as compare takes it, or NAME=FILE for translations made before.
func (b *bench) rank(ctx context.Context, s *trained, systems ...string) ([]compare.System, error) {
	args, names := s.compareArguments(), slices.Clone(systems)
	for i, system := range systems {
		if name, _, file := strings.Cut(system, "="); file && !strings.Contains(name, ":") {
			args, names[i] = append(args, "--system", system), name
		} else {
			args = append(args, "--engines", system)
		}
	}
	var report compare.Report
	if err := b.query(ctx, &report, append(args, "--baseline", names[0])...); err != nil {
		return nil, err
	}
	slices.SortFunc(report.Systems, func(a, b compare.System) int { return slices.Index(names, a.Name) - slices.Index(names, b.Name) })
	return report.Systems, nil
}

// output translates the test set, and returns NAME=FILE for rank. That sets the engines
// of different stores side by side.
func (b *bench) output(ctx context.Context, s *trained, name string, args ...string) (string, error) {
	path := strings.TrimSuffix(s.path, ".db") + "-" + digest(append(args, s.test.source)) + ".txt"
	_, _, err := b.precedent(ctx, slices.Concat([]string{"translate", "--db", s.path, "--input", s.test.source, "--output", path}, args)...)
	return name + "=" + path, err
}

// pValue returns the cell for a system's p-value, which the baseline does not have.
func pValue(system compare.System) string {
	if system.PValue == nil {
		return ""
	}
	return chance.of(*system.PValue)
}

// whereAnswered returns a system's BLEU on the sentences that it answers, and that of `memory` there.
func whereAnswered(system, memory compare.System) (bleu, memoryBLEU float64) {
	switch on := system.OnAnswered; {
	case on != nil && on.Memory != nil:
		return on.BLEU, on.Memory.BLEU
	case system.Answered == 1:
		return system.BLEU, memory.BLEU
	}
	return 0, 0
}

// printAnswered prints whereAnswered for three named systems, which `memory` follows, and returns the figures.
func (b *bench) printAnswered(title, heading string, names [3]string, systems []compare.System, notes ...string) (bleu, memory [3]float64) {
	cells := [][]string{{heading, "answered", "BLEU there", "`memory` there"}}
	for i, name := range names {
		bleu[i], memory[i] = whereAnswered(systems[i], systems[len(names)])
		cells = append(cells, []string{name, percent.of(100 * systems[i].Answered), plain.of(bleu[i]), plain.of(memory[i])})
	}
	b.printTable(title, cells, notes...)
	return bleu, memory
}
