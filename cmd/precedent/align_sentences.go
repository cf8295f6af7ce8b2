package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/format"
)

func alignSentencesCommand() *cli.Command {
	return &cli.Command{
		Name:      "sentences",
		Usage:     "pair the sentences of a document and its translation",
		UsageText: "precedent align sentences [options] SOURCE TARGET",
		Description: "Learns from the two documents alone, and writes the pairs, each with a confidence from 0 to 1.\n" +
			"Doubtful pairs and sentences with no partner are left out and counted. Documents that do not\n" +
			"translate each other are an error. No store is needed.",
		Flags: slices.Concat(directionFlags(), pairFlags(), []cli.Flag{
			&cli.StringFlag{Name: "input-format", Usage: "the documents are in the format `NAME`: " + strings.Join(document.Names(), ", "), DefaultText: "detected"},
			choiceFlag("method", "what the pairs are found by", "lexicon", "lengths"),
			&cli.BoolFlag{Name: "all", Usage: "write what would be left out too, with the reason", DisableDefaultText: true},
			encodingFlag(),
		}),
		Action: runAlignSentences,
	}
}

func runAlignSentences(c *cli.Context) error {
	if err := checkDocuments(c, c.String("input-format")); err != nil {
		return err
	}
	f, err := pairFormat(c)
	if err != nil {
		return err
	}
	if c.Bool("json") && c.IsSet("format") {
		return usagef("give either --json or --format, not both")
	}
	o := format.Options{Encoding: c.String("encoding"), Format: c.String("input-format"), From: flaggedLanguage(c, "from"), To: flaggedLanguage(c, "to")}
	var pairs []pairing.Pair
	err = withOutput(c, func(output *format.Output) error {
		source, target, err := pairing.ReadFiles(c.Args().Get(0), c.Args().Get(1), o)
		if err != nil {
			return err
		}
		if (source.Language == "" || target.Language == "") && (f.Name == "tmx" || strings.HasPrefix(f.Name, "xliff")) {
			return usagef("the format %s names its languages; give --from and --to", f.Name)
		}
		if pairs, err = pairDocuments(c, source, target); err != nil {
			return err
		}
		written := pairs
		if !c.Bool("all") {
			written = slices.DeleteFunc(slices.Clone(pairs), func(p pairing.Pair) bool { return p.Skip != "" })
		}
		if c.Bool("json") {
			return printPairs(output, written)
		}
		return writePairs(f.NewWriter(output, source.Language, target.Language), written)
	})
	if err == nil {
		fmt.Fprintln(os.Stderr, describePairs(pairs, c.Bool("all")))
	}
	return err
}

// shortDocument is the most sentences that may be too few to show that they are a translation.
const shortDocument = 100

func pairDocuments(c *cli.Context, source, target *pairing.Document) ([]pairing.Pair, error) {
	align := pairing.Align
	if c.String("method") == "lengths" {
		align = pairing.AlignByLength
	}
	beads, err := align(c.Context, source, target)
	if errors.Is(err, pairing.ErrUnrelated) && max(len(source.Sentences), len(target.Sentences)) <= shortDocument {
		return nil, fmt.Errorf("%w; if they do, but are too short to show it, add --method lengths", err)
	} else if err != nil {
		return nil, err
	}
	return pairing.Pairs(source, target, beads, c.Float64("min-confidence"))
}

func writePairs(w format.Writer, pairs []pairing.Pair) error {
	records := make([]format.Record, len(pairs))
	for i, p := range pairs {
		if records[i] = pairing.Record(p.SourceText, p.TargetText, p.Confidence); p.Skip != "" {
			records[i].Notes[0] += ": " + p.Skip
		}
	}
	return pairfile.WriteAll(w, records)
}

func printPairs(w io.Writer, pairs []pairing.Pair) error {
	numbers := func(s pairing.Span) []int {
		list := []int{}
		for i := s.Start; i < s.End; i++ {
			list = append(list, i+1)
		}
		return list
	}
	for _, p := range pairs {
		err := printJSON(w, struct {
			Source          string  `json:"source"`
			Target          string  `json:"target"`
			Confidence      float64 `json:"confidence"`
			SourceSentences []int   `json:"source_sentences"`
			TargetSentences []int   `json:"target_sentences"`
			Reason          string  `json:"reason,omitzero"`
		}{p.SourceText, p.TargetText, math.Floor(p.Confidence*1000) / 1000, numbers(p.Source), numbers(p.Target), p.Skip})
		if err != nil {
			return err
		}
	}
	return nil
}

func describePairs(pairs []pairing.Pair, all bool) string {
	reasons := map[string]int{}
	for _, p := range pairs {
		reasons[p.Skip]++
	}
	text, verb := "Found "+count(reasons[""], "pair")+".", "Skipped"
	if delete(reasons, ""); all {
		verb = "Marked"
	}
	return text + countsByReason(verb, reasons)
}
