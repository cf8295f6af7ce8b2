package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

// By default each held-out set is a twentieth of the corpus, up to a size at which BLEU is steady.
const heldOutShare, mostHeldOut = 20, 2000

func splitCommand() *cli.Command {
	size := func(name, set string) cli.Flag {
		return withDefaultText(rangeFlag(name, "hold out `N` pairs for "+set, 0, 0, math.MaxInt32/2), fmt.Sprintf("%d%%, at most %d", 100/heldOutShare, mostHeldOut))
	}
	return &cli.Command{
		Name:      "split",
		Usage:     "make training, development and test sets that share no sentence",
		UsageText: "precedent corpus split --output DIR [options] FILE...\nprecedent corpus split --output DIR [options] --parallel SOURCE TARGET",
		Description: "No source or target is in two sets, even ignoring case, spacing and punctuation, and all\n" +
			"translations of a sentence stay together. The same seed gives the same sets.",
		Flags: append(pairFileFlags(),
			&cli.StringFlag{Name: "output", Usage: "write train, dev and test into the folder `DIR`", TakesFile: true},
			&cli.StringFlag{Name: "extension", Usage: "write one file for each set, in the format of `EXT`, such as tmx or tsv.gz", DefaultText: "two parallel files"},
			size("dev", "tuning"), size("test", "testing"),
			&cli.Uint64Flag{Name: "seed", Usage: "seed the random draw with `N`", Value: 1},
			&cli.BoolFlag{Name: "references", Usage: "give each held-out source one line, with all its translations in a .refs.jsonl; sizes then count sources", DisableDefaultText: true},
		),
		Action: runSplit,
	}
}

func runSplit(c *cli.Context) error {
	dir, extension := c.String("output"), ""
	if c.IsSet("extension") {
		extension = "." + strings.TrimPrefix(c.String("extension"), ".")
		if f, _ := format.ForPath(extension); f.NewWriter == nil {
			return usagef("--extension takes that of a format that can be written, such as tmx, xlf, po, tsv or jsonl, not %q", c.String("extension"))
		}
	}
	switch {
	case dir == "" || dir == "-":
		return usagef("name a folder for the sets with --output")
	case c.Bool("references") && c.IsSet("extension"):
		return usagef("--references makes parallel files, so it takes no --extension")
	}
	in, err := readPairFiles(c)
	if err == nil {
		err = in.DropEmpty()
	}
	if err != nil {
		return err
	}
	size := func(flag string) int {
		if c.IsSet(flag) {
			return c.Int(flag)
		}
		return min(max(1, len(in.Records)/heldOutShare), mostHeldOut)
	}
	o := corpus.SplitOptions{Dev: size("dev"), Test: size("test"), CountSources: c.Bool("references"), Seed: c.Uint64("seed")}
	sets, err := corpus.Split(c.Context, in.Pairs(), o)
	if err != nil {
		return fmt.Errorf("%w; choose other sizes with --dev and --test", err)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	files := pairfile.NewOutputs(inputPaths(c), in.Languages)
	defer files.Close()
	result, text := map[string]any{"skipped": in.Skipped}, "Split "+count(len(in.Records), "pair")+":"
	for _, set := range []struct {
		name    string
		members []int
		asked   int
	}{{"train", sets.Train, 0}, {"dev", sets.Dev, o.Dev}, {"test", sets.Test, o.Test}} {
		lines, err := writeSet(files, filepath.Join(dir, set.name+extension), in.Pick(set.members), set.asked > 0 && o.CountSources)
		if err != nil {
			return err
		}
		if lines < set.asked {
			fmt.Fprintf(os.Stderr, "precedent: %s has only %d of the %d asked for, since pairs that share a sentence stay together\n", set.name, lines, set.asked)
		}
		result[set.name], text = lines, text+fmt.Sprintf("\n%-5s %8d", set.name, lines)
		if lines != len(set.members) {
			text += strings.TrimPrefix(count(lines, "source"), fmt.Sprint(lines)) + " with " + count(len(set.members), "translation")
		}
	}
	if err := files.Commit(); err != nil {
		return err
	}
	warnOfEarlierSets(dir, files.Paths())
	return summarisePairs(c, files, result, text+countsByReason("Skipped", in.Skipped))
}

// writeSet returns how many lines or units it wrote. Even an empty set is written, so that
// one of an earlier split cannot stay beside the new training set.
func writeSet(files *pairfile.Outputs, name string, records []format.Record, references bool) (int, error) {
	sink, err := files.Open(name)
	if err != nil {
		return 0, err
	}
	if references {
		output, err := files.Beside(name, "refs.jsonl")
		if err != nil {
			return 0, err
		}
		translations := map[string][]string{}
		for _, record := range records {
			translations[record.Source] = append(translations[record.Source], record.Target)
		}
		records = slices.CompactFunc(records, func(a, b format.Record) bool { return a.Source == b.Source })
		for _, record := range records {
			if err := printJSON(output, translations[record.Source]); err != nil {
				return 0, err
			}
		}
	}
	return len(records), sink.Write(records)
}

// warnOfEarlierSets names the held-out files that another split has left in the folder.
func warnOfEarlierSets(dir string, written []string) {
	entries, _ := os.ReadDir(dir) // the sets are in place, so a failure costs only the warning
	for _, entry := range entries {
		set, _, _ := strings.Cut(entry.Name(), ".")
		if path := filepath.Join(dir, entry.Name()); (set == "dev" || set == "test") && !slices.Contains(written, path) {
			fmt.Fprintf(os.Stderr, "precedent: %s is not of this split, and may share sentences with it\n", path)
		}
	}
}
