package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// pairFileFlags are for commands that call readPairFiles.
func pairFileFlags() []cli.Flag {
	return append(directionFlags(),
		&cli.BoolFlag{Name: "parallel", Usage: "read the files two by two, as a source and a target whose lines translate each other", DisableDefaultText: true},
		&cli.StringFlag{Name: "format", Usage: "read the format `NAME`: " + format.Names(false), DefaultText: "detected"},
		&cli.StringFlag{Name: "columns", Usage: "read a table's source and target from `COLUMNS`, such as B,C", DefaultText: "found by the header"},
		encodingFlag(),
	)
}

// A pairFiles is the records of some files, all in one direction.
type pairFiles struct {
	records   []format.Record
	names     []string // of each record's file
	languages [2]string
	// skipped counts by reason the units that are no examples, and aside keeps those that have text.
	skipped map[string]int
	aside   []format.Record
}

// pairInputs returns the arguments: each a file, or with --parallel two.
func pairInputs(c *cli.Context) ([][]string, error) {
	paths := c.Args().Slice()
	switch named, _ := format.Named(c.String("format")); {
	case c.IsSet("format") && named.Read == nil:
		return nil, usagef("--format takes one of %s, not %q", format.Names(false), c.String("format"))
	case c.IsSet("format") && c.Bool("parallel"):
		return nil, usagef("give either --format or --parallel, not both")
	case len(paths) == 0:
		return nil, usagef("name a file to read, or - for standard input")
	case c.Bool("parallel") && len(paths)%2 != 0:
		return nil, usagef("--parallel takes a SOURCE and a TARGET for each text, but got %s", count(len(paths), "argument"))
	}
	if all := inputPaths(c); slices.Contains(all, "-") && slices.Contains(all[slices.Index(all, "-")+1:], "-") {
		return nil, usagef("only one of the files can be standard input")
	}
	if c.Bool("parallel") {
		return slices.Collect(slices.Chunk(paths, 2)), nil
	}
	return slices.Collect(slices.Chunk(paths, 1)), nil
}

// inputPaths returns all files that a command reads.
func inputPaths(c *cli.Context) []string {
	return slices.Concat(c.Args().Slice(), c.StringSlice("reference"), []string{c.String("task"), c.String("origins")})
}

func readPairFiles(c *cli.Context) (*pairFiles, error) {
	inputs, err := pairInputs(c)
	if err != nil {
		return nil, err
	}
	p := &pairFiles{skipped: map[string]int{}}
	var asked [2]string
	for side, flag := range []string{"from", "to"} {
		if asked[side], err = langtag.Parse(c.String(flag)); err != nil {
			return nil, usagef("--%s: %w", flag, err)
		}
	}
	for _, paths := range inputs {
		if err := p.read(c, paths, asked); err != nil {
			return nil, err
		}
	}
	p.languages = [2]string{cmp.Or(p.languages[0], asked[0]), cmp.Or(p.languages[1], asked[1])}
	if len(p.records) == 0 {
		return nil, &format.Error{File: inputs[0][0], Cause: errors.New("it has no usable pair"), Remedy: "check that it is the file you meant"}
	}
	return p, nil
}

func readOptions(c *cli.Context) format.Options {
	return format.Options{Encoding: c.String("encoding"), From: c.String("from"), To: c.String("to")}
}

func (p *pairFiles) read(c *cli.Context, paths []string, asked [2]string) error {
	bar, name, o := newProgress(), filepath.Base(paths[0]), readOptions(c)
	defer bar.clear()
	o.Format, o.Columns, o.Progress = c.String("format"), c.String("columns"), func(read, total int64) { bar.update("reading "+name, read, total) }
	records := format.Read(paths[0], o)
	var named [2]string
	if len(paths) == 2 {
		records, named = format.Parallel(paths[0], paths[1], o), [2]string{languageOfName(paths[0], o), languageOfName(paths[1], o)}
		if named[0] != named[1] && named == [2]string{asked[1], asked[0]} && !slices.Contains(named[:], "") {
			return usagef("--from is %s, but the first file is %s; give the source first", asked[0], paths[0])
		}
		if named[0] == named[1] { // an extension such as .md
			named = [2]string{}
		}
		named = [2]string{cmp.Or(asked[0], named[0]), cmp.Or(asked[1], named[1])}
	}
	var checked [2]string
	for record, err := range records {
		if err := cmp.Or(err, c.Err()); err != nil {
			return err
		}
		if record.Skip != "" {
			if p.skipped[record.Skip]++; record.Source+record.Target != "" {
				p.aside = append(p.aside, withFault(record, name, record.Skip))
			}
			continue
		}
		if languages := [2]string{cmp.Or(record.From, named[0]), cmp.Or(record.To, named[1])}; languages != checked {
			if checked = languages; !p.admit(languages) {
				cause := fmt.Errorf("it is from %s to %s, but earlier pairs are from %s to %s", languages[0], languages[1], p.languages[0], p.languages[1])
				return &format.Error{File: paths[0], Line: record.Line, Cause: cause, Remedy: "choose with --from and --to"}
			}
		}
		p.records, p.names = append(p.records, record), append(p.names, name)
	}
	return nil
}

// admit notes the languages of a record, and reports whether they suit those before.
func (p *pairFiles) admit(languages [2]string) bool {
	from, to := langtag.Normal(languages[0]), langtag.Normal(languages[1])
	if !langtag.Compatible(from, p.languages[0]) || !langtag.Compatible(to, p.languages[1]) {
		return false
	}
	p.languages = [2]string{cmp.Or(p.languages[0], from), cmp.Or(p.languages[1], to)}
	return true
}

// languageOfName returns the language of a file named like train.de.gz, or "".
func languageOfName(path string, o format.Options) string {
	stem, _ := cutPacking(path)
	return langtag.Normal(format.HeadingLanguage(strings.TrimPrefix(filepath.Ext(stem), "."), o))
}

// withFault returns a record with a last note that says where it stood, and why it was left out.
func withFault(record format.Record, file, reason string) format.Record {
	record.Notes = append(slices.Clip(record.Notes), fmt.Sprintf("%s:%d: %s", file, record.Line, reason))
	return record
}

// dropEmpty counts the records that lack a side as skipped.
func (p *pairFiles) dropEmpty() error {
	kept, first := 0, p.names[0]
	for i, record := range p.records {
		if strings.TrimSpace(record.Source) == "" || strings.TrimSpace(record.Target) == "" {
			p.skipped["empty"]++
			continue
		}
		p.records[kept], p.names[kept] = record, p.names[i]
		kept++
	}
	if p.records, p.names = p.records[:kept], p.names[:kept]; kept == 0 {
		return &format.Error{File: first, Cause: errors.New("it has no pair with both a source and a target"), Remedy: "check that it is the file you meant"}
	}
	return nil
}

func (p *pairFiles) pairs() []corpus.Pair {
	pairs := make([]corpus.Pair, len(p.records))
	for i, record := range p.records {
		pairs[i] = corpus.Pair{record.Source, record.Target}
	}
	return pairs
}

func (p *pairFiles) pick(indexes []int) []format.Record {
	records := make([]format.Record, len(indexes))
	for i, index := range indexes {
		records[i] = p.records[index]
	}
	return records
}

// countsByReason returns a line for each reason.
func countsByReason(verb string, counts map[string]int) (text string) {
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		text += fmt.Sprintf("\n%s %d: %s.", verb, counts[reason], reason)
	}
	return text
}

// summarise prints what a command did, beside its pairs if they went to standard output.
func summarise(c *cli.Context, files *pairOutputs, value any, text string) error {
	w := os.Stdout
	if files.piped {
		w = os.Stderr
	}
	if c.Bool("json") {
		return printJSON(w, value)
	}
	if len(files.paths) > 0 {
		text += "\nWrote " + strings.Join(files.paths, ", ") + "."
	}
	_, err := fmt.Fprintln(w, text)
	return err
}
