package main

import (
	"context"
	"strconv"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/engine/nounphrase"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

func nounphraseSection(name string, set dataSet) section {
	return section{name, func(b *bench, ctx context.Context) error { return b.nounphrases(ctx, set) }}
}

// withBothParsers returns the plain store of a data set, with the parsers of its two languages.
func (b *bench) withBothParsers(ctx context.Context, set dataSet) (*trained, error) {
	s, err := b.variant(ctx, set)
	for _, language := range []string{set.from, set.to} {
		if err == nil {
			s, err = b.withParser(ctx, s, language)
		}
	}
	return s, err
}

// nounphrases repeats tables 5.6 and 4.6 of Koehn (2003).
func (b *bench) nounphrases(ctx context.Context, set dataSet) error {
	s, err := b.withBothParsers(ctx, set)
	if err == nil {
		s, err = b.withEngine(ctx, s, "nounphrase")
	}
	if err != nil {
		return err
	}
	systems, err := b.rank(ctx, s, "phrase", "nounphrase:mode=best", "nounphrase:mode=distribution", "nounphrase:mode=competing")
	if err != nil {
		return err
	}
	cells := [][]string{{"system", "BLEU", "p", "the thesis"}}
	for i, thesis := range []string{"22.0", "20.3", "21.5", "22.3"} {
		cells = append(cells, []string{"`" + systems[i].Name + "`", plain.of(systems[i].BLEU), pValue(systems[i]), thesis})
	}
	b.printTable("Noun phrases handed to the decoder, "+set.name, cells, "p is against the first row.")

	yield, a, err := measureNounphrases(ctx, s)
	if err != nil {
		return err
	}
	right := func(figure string, n int, thesis string) row {
		return row{figure: figure, value: 100 * float64(n) / float64(max(1, a.Phrases)), unit: percent, peer: thesis}
	}
	b.printFigures("The noun-phrase subsystem, "+set.name, []row{
		{"BLEU of competing mode, less that of `phrase`", systems[3].BLEU - systems[0].BLEU, gain, atLeast(0), "+0.3"},
		{figure: "noun phrases of the examples that are paired", value: 100 * float64(yield.Paired) / float64(yield.Found), unit: percent, peer: "67.2%"},
		right("right: first in the list", a.Base, "62.6%"),
		right("right: reranked", a.Reweighted, "64.2%"),
		right("right: reranked with n-gram counts", a.WithCounts, "66.4%"),
		right("right: reranked with syntax too", a.WithSyntax, "67.1%"),
		right("right: anywhere in the list", a.Oracle, "over 90%"),
	}, "Of", strconv.Itoa(a.Phrases), "noun phrases with a counterpart in the reference. Right means identical to that; in the thesis, acceptable to a judge.")
	return nil
}

func measureNounphrases(ctx context.Context, s *trained) (yield nounphrase.Yield, accuracy nounphrase.Accuracy, err error) {
	var sentences [2][]engine.DevSentence
	for i, split := range [...]files{s.dev, s.test} {
		if sentences[i], err = readSentences(split); err != nil {
			return yield, accuracy, err
		}
	}
	err = model.WithView(s.path, func(view *store.View) (err error) {
		memory := view.Memories()[0]
		system := &engine.System{Languages: model.LanguagesOf(memory), View: view, Memory: memory, Parts: engine.OpenParts(view, memory.ID)}
		if system.Model, err = model.Reopen(view, memory); err == nil {
			yield, accuracy, err = system.MeasureNounphrases(ctx, sentences[0], sentences[1], 0)
		}
		return err
	})
	return yield, accuracy, err
}

func readSentences(split files) ([]engine.DevSentence, error) {
	sources, err := format.ReadLines(split.source, format.Options{})
	if err != nil {
		return nil, err
	}
	references, err := format.ReadReferences([]string{split.target}, format.Options{})
	if err != nil {
		return nil, err
	}
	sentences := make([]engine.DevSentence, min(len(sources), len(references)))
	for i := range sentences {
		sentences[i] = engine.DevSentence{Source: sources[i], References: references[i]}
	}
	return sentences, format.SameLength(split.source, len(sources), split.target, len(references))
}

// constituents repeats sections 4.1 and 4.2 of Koehn, Och and Marcu (2003).
func (b *bench) constituents(ctx context.Context) error {
	base, err := b.withBothParsers(ctx, multi30k())
	if err != nil {
		return err
	}
	outputs := []string{"phrase"}
	for _, use := range []string{"only", "weighted"} {
		s, err := b.withEngine(ctx, base, "phrase", "--set", "constituents="+use)
		if err != nil {
			return err
		}
		output, err := b.output(ctx, s, use, "--engine", "phrase", "--set", "constituents="+use)
		if err != nil {
			return err
		}
		outputs = append(outputs, output)
	}
	systems, err := b.rank(ctx, base, outputs...)
	if err != nil {
		return err
	}
	cells := [][]string{{"phrase pairs", base.name, "p"}, {"all", plain.of(systems[0].BLEU), ""}}
	for _, system := range systems[1:] {
		cells = append(cells, []string{"`constituents=" + system.Name + "`", plain.of(system.BLEU), pValue(system)})
	}
	b.printTable("Phrases and constituents", cells, "BLEU of `phrase`, tuned for each row; p is against the first row.")
	return nil
}
