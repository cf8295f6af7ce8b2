package main

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/format"
)

// dictionary sets the methods of translating with no parallel text against word-by-word translation.
func (b *bench) dictionary(ctx context.Context) error {
	var rows []row
	for _, trial := range []struct {
		language, name string
		list           wordList
	}{{"de", "German", dingDictionary()}, {"nl", "Dutch", freeDict("nld")}} {
		s, err := b.withoutExamples(ctx, tatoebaFrom(trial.language), trial.list)
		if err != nil {
			return err
		}
		ranked, speeds, err := b.rankMethods(ctx, s)
		if err != nil {
			return err
		}
		cells := [][]string{{"method", "BLEU", "chrF", "p", "sentences a second"}}
		var gains []float64
		for i, system := range ranked {
			if i > 0 {
				gains = append(gains, system.BLEU-ranked[0].BLEU)
			}
			cells = append(cells, []string{"`" + system.Name + "`", plain.of(system.BLEU), plain.of(system.ChrF), pValue(system), whole.of(speeds[i])})
		}
		b.printTable(trial.name+" to English with no parallel text", cells, "The dictionary is "+trial.list.name+". The weights are untuned, and there are no mapping rules.")
		rows = append(rows,
			row{trial.name + ": the least gain of a method over `first`, in BLEU", slices.Min(gains), plain, atLeast(0.01), ""},
			row{trial.name + ": the greatest", slices.Max(gains), plain, atLeast(5), ""},
			row{trial.name + ": sentences a second of the slowest, one thread", slices.Min(speeds), whole, atLeast(20), "one paper: 31 s each"})
	}
	b.printFigures("The engine `dictionary`", rows)
	return nil
}

// rankMethods scores the baseline and then each method, and returns their sentences a CPU second.
func (b *bench) rankMethods(ctx context.Context, s *trained) (ranked []compare.System, speeds []float64, err error) {
	var outputs []string
	for _, method := range []string{"first", "ngram", "chunk", "bag", "grammar"} {
		translations, spent, err := b.translate(ctx, s, 1, "--engine", "dictionary", "--set", "method="+method)
		if err != nil {
			return nil, nil, err
		}
		path := strings.TrimSuffix(s.path, ".db") + "-" + method + ".txt"
		if err := writeLines(path, translations); err != nil {
			return nil, nil, err
		}
		outputs, speeds = append(outputs, method+"="+path), append(speeds, float64(len(translations))/spent.CPU)
	}
	ranked, err = b.rank(ctx, s, outputs...)
	return ranked, speeds, err
}

// withoutExamples returns a store with a dictionary, English text and the parsers that there are.
func (b *bench) withoutExamples(ctx context.Context, set dataSet, list wordList) (*trained, error) {
	c, err := b.prepare(set)
	if err != nil {
		return nil, err
	}
	s := &trained{corpus: c, path: filepath.Join(c.dir, "dictionary.db")}
	return s, b.makeOnce(s, func() error {
		english := filepath.Join(c.dir, "english.txt")
		if err := b.writeUnseenEnglish(english); err != nil {
			return err
		}
		if err := b.importDictionary(ctx, s, list); err != nil {
			return err
		}
		if err := b.addBothParsers(ctx, s); err != nil {
			return err
		}
		return b.trainOnDev(ctx, s, []string{"--engine", "dictionary", "--monolingual", english, "--no-tune"})
	})
}

func (b *bench) addBothParsers(ctx context.Context, s *trained) error {
	if err := b.addParser(ctx, s, "en"); err != nil || s.from != "de" {
		return err
	}
	return b.addParser(ctx, s, "de")
}

// writeUnseenEnglish writes the distinct English sentences of the German training set, less any that
// is a development or test reference for German or Dutch, whatever its case and punctuation.
func (b *bench) writeUnseenEnglish(path string) error {
	seen := map[string]bool{}
	for _, language := range []string{"de", "nl"} {
		for _, split := range []string{"dev", "test"} {
			references, err := format.ReadReferences([]string{b.published(tatoebaFrom(language), split, "refs.jsonl")}, format.Options{})
			if err != nil {
				return err
			}
			for _, reference := range slices.Concat(references...) {
				seen[lettersAndDigits(reference)] = true
			}
		}
	}
	var lines []string
	for line, err := range format.Lines(b.published(tatoeba(), "train", "en"), format.Options{}) {
		if err != nil {
			return err
		}
		if key := lettersAndDigits(line); !seen[key] && (b.pairs == 0 || len(lines) < b.pairs) {
			seen[key], lines = true, append(lines, line)
		}
	}
	return writeLines(path, lines)
}

func lettersAndDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}
