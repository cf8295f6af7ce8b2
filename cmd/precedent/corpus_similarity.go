package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/similarity"
	"github.com/precedent-mt/precedent/internal/format"
)

func similarityCommand() *cli.Command {
	return &cli.Command{
		Name:      "similarity",
		Usage:     "place texts on a scale between two reference corpora",
		UsageText: "precedent corpus similarity --reference FIRST --reference SECOND [--histogram] FILE...",
		Description: "The coefficient is 0 for a text like FIRST and 1 for one like SECOND. It comes from models of\n" +
			"characters; the same by χ² and G² of word counts stands beside it. Each file is plain text with\n" +
			"one sentence on each line, or anything that import reads.",
		Flags: slices.Concat(pairFileFlags(), scaleFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "histogram", Usage: "show how homogeneous each file is: the coefficients of its subsets", DisableDefaultText: true},
		}),
		Action: runSimilarity,
	}
}

// scaleFlags are for commands that call newScale and subsetsOf.
func scaleFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "reference", Usage: "the text in `FILE` is one end of the scale; give two", TakesFile: true},
		choiceFlag("side", "the side of pairs that is measured", "source", "target"),
		rangeFlag("block", "a subset is `N` lines in a row", 1, 1, math.MaxInt32),
		&cli.BoolFlag{Name: "documents", Usage: "a subset is a document, as the files name them", DisableDefaultText: true},
		&cli.StringFlag{Name: "origins", Usage: "a subset is the lines that have the same name in `FILE`", TakesFile: true},
	}
}

func checkScaleFlags(c *cli.Context) error {
	switch references := len(c.StringSlice("reference")); {
	case references != 2 && (references != 0 || !c.IsSet("task")):
		return usagef("give --reference twice, once for each end of the scale")
	case c.IsSet("block") && (c.Bool("documents") || c.IsSet("origins")) || c.Bool("documents") && c.IsSet("origins"):
		return usagef("give only one of --block, --documents and --origins")
	}
	return nil
}

// A placement is what is said of one text.
type placement struct {
	File        string                  `json:"file"`
	Lines       int                     `json:"lines"`
	Coefficient float64                 `json:"coefficient"`
	Centred     bool                    `json:"centred"`
	ChiSquared  float64                 `json:"chi2"`
	GSquared    float64                 `json:"g2"`
	Entropies   [2]float64              `json:"cross_entropy"`
	Homogeneity *similarity.Homogeneity `json:"homogeneity,omitzero"`
}

func runSimilarity(c *cli.Context) error {
	inputs, err := pairInputs(c)
	if err := cmp.Or(err, checkScaleFlags(c)); err != nil {
		return err
	}
	if c.IsSet("origins") && len(inputs) > 1 {
		return usagef("--origins describes one text, not %d", len(inputs))
	}
	return withOutput(c, func(output *format.Output) error {
		scale, err := newScale(c, sideLanguage(c, [2]string{c.String("from"), c.String("to")}))
		if err != nil {
			return err
		}
		words, err := scale.Words(c.Context)
		if err != nil {
			return err
		}
		var table, histograms strings.Builder
		table.WriteString("entropy     χ²     G²    lines  file\n")
		for _, paths := range inputs {
			p, err := place(c, scale, words, paths)
			if err == nil && c.Bool("json") {
				err = printJSON(output, p)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(&table, "%7.3f %6.3f %6.3f %8d  %s\n", p.Coefficient, p.ChiSquared, p.GSquared, p.Lines, visible(p.File))
			drawHomogeneity(&histograms, p)
		}
		if !c.Bool("json") {
			_, err = fmt.Fprint(output, table.String(), histograms.String())
		}
		return err
	})
}

func place(c *cli.Context, scale *similarity.Scale, words *similarity.WordScale, paths []string) (p placement, err error) {
	o := readOptions(c)
	o.Format, o.Columns = c.String("format"), c.String("columns")
	records, err := readText(c, paths, o)
	if err != nil {
		return p, err
	}
	lines := sideOf(c, records)
	costs, err := scale.Costs(c.Context, lines)
	if err != nil {
		return p, err
	}
	total := similarity.Sum(costs)
	p = placement{File: paths[0], Lines: len(lines), Coefficient: scale.Coefficient(total), Centred: scale.Centred(), Entropies: total.Entropies()}
	if c.String("side") == "target" {
		p.File = paths[len(paths)-1]
	}
	if c.Bool("histogram") || c.IsSet("block") || c.Bool("documents") || c.IsSet("origins") {
		subsets, err := subsetsOf(c, records, nil)
		if err != nil {
			return p, err
		}
		p.Homogeneity = new(scale.Homogeneity(costs, subsets))
	}
	p.ChiSquared, p.GSquared, err = words.Coefficients(c.Context, lines)
	return p, err
}

func drawHomogeneity(w *strings.Builder, p placement) {
	const widest = 50
	h := p.Homogeneity
	if h == nil {
		return
	}
	fmt.Fprintf(w, "\n%s: %.3f ± %.3f in %s\n", visible(p.File), h.Mean, h.Deviation, count(h.Subsets, "subset"))
	most := slices.Max(h.Histogram[:])
	for i, n := range h.Histogram {
		line := fmt.Sprintf("%.2f-%.2f %8d %s", float64(i)/similarity.Bins, float64(i+1)/similarity.Bins, n, strings.Repeat("#", (n*widest+most-1)/most))
		fmt.Fprintln(w, strings.TrimSpace(line))
	}
}

func newScale(c *cli.Context, language string) (*similarity.Scale, error) {
	var references [2][]string
	paths := c.StringSlice("reference")
	for i, path := range paths {
		records, err := readText(c, []string{path}, readOptions(c))
		if err != nil {
			return nil, err
		}
		references[i] = sideOf(c, records)
	}
	scale, err := similarity.NewScale(c.Context, references, similarity.Options{Language: language, Threads: c.Int("threads")})
	if errors.Is(err, similarity.ErrAlike) {
		err = fmt.Errorf("%s and %s: %w; choose two kinds of text, such as speech and news", paths[0], paths[1], err)
	} else if err == nil && scale.Centred() {
		fmt.Fprintln(os.Stderr, "precedent: one reference is much plainer than the other, so the cross-entropies are centred")
	}
	return scale, err
}

func sideLanguage(c *cli.Context, languages [2]string) string {
	if c.String("side") == "target" {
		return languages[1]
	}
	return languages[0]
}

func sideText(c *cli.Context) func(format.Record) string {
	if c.String("side") == "target" {
		return func(r format.Record) string { return r.Target }
	}
	return func(r format.Record) string { return r.Source }
}

func sideOf(c *cli.Context, records []format.Record) []string {
	lines, text := make([]string, len(records)), sideText(c)
	for i, record := range records {
		lines[i] = text(record)
	}
	return lines
}

// readText returns the records that have text on the chosen side. An untranslated catalog
// is a text too, so it does not matter whether they would make examples.
func readText(c *cli.Context, paths []string, o format.Options) (records []format.Record, err error) {
	all, text := textRecords(paths[0], o), sideText(c)
	if len(paths) == 2 {
		all = format.Parallel(paths[0], paths[1], o)
	}
	for record, err := range all {
		if err := cmp.Or(err, c.Err()); err != nil {
			return nil, err
		}
		if strings.TrimSpace(text(record)) != "" {
			records = append(records, record)
		}
	}
	if records == nil {
		err = &format.Error{File: paths[0], Cause: errors.New("it has no text"), Remedy: "check that it is the file you meant"}
	}
	return records, err
}

// textRecords is format.Read, except that a file of no known format is plain text, each
// line of which stands on both sides.
func textRecords(path string, o format.Options) iter.Seq2[format.Record, error] {
	if info, err := os.Stat(path); o.Format != "" || err == nil && info.IsDir() {
		return format.Read(path, o)
	}
	return func(yield func(format.Record, error) bool) {
		file, err := format.Open(path)
		if err != nil {
			yield(format.Record{}, err)
			return
		}
		defer file.Close()
		const headRoom = 64 << 10
		r := bufio.NewReaderSize(file, headRoom)
		if _, known := format.Detect(r, path); known {
			format.ReadFrom(r, path, o)(yield)
			return
		}
		number := 0
		for line, err := range format.LinesFrom(r, path, o) {
			if number++; !yield(format.Record{Source: line, Target: line, Line: number}, err) {
				return
			}
		}
	}
}

// subsetsOf cuts records into the subsets that the flags ask for. Files, if not nil, names that of each.
func subsetsOf(c *cli.Context, records []format.Record, files []string) ([][]int, error) {
	names := make([]string, len(records))
	switch {
	case c.IsSet("origins"):
		origins, err := format.ReadLines(c.String("origins"), readOptions(c))
		if err != nil {
			return nil, err
		}
		for i, record := range records {
			if record.Line < 1 || record.Line > len(origins) {
				return nil, &format.Error{File: c.String("origins"), Cause: fmt.Errorf("it has no line %d", record.Line), Remedy: "give one origin for each line of the text"}
			}
			names[i] = strings.TrimSpace(origins[record.Line-1])
		}
	case c.Bool("documents"):
		for i, record := range records {
			if names[i] = record.Origin + "\n" + record.Document; files != nil {
				names[i] += "\n" + files[i]
			}
		}
	default:
		return similarity.Blocks(len(records), c.Int("block")), nil
	}
	return similarity.Documents(names), nil
}
