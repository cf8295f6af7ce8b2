package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/similarity"
)

func selectCommand() *cli.Command {
	return &cli.Command{
		Name:      "select",
		Usage:     "take the pairs that are most like a task",
		UsageText: "precedent corpus select --task FILE --size N [--reference FIRST --reference SECOND] [--output NAME] FILE...",
		Description: "With two references, it takes the subsets whose similarity coefficient is nearest to the task's.\n" +
			"Without, it takes those that a model of the task predicts best, compared with one of the corpus.\n" + pairOutputHelp,
		Flags: slices.Concat(pairFileFlags(), scaleFlags(), []cli.Flag{
			&cli.StringFlag{Name: "task", Usage: "`FILE` has text like that to be translated", TakesFile: true},
			&cli.StringFlag{Name: "size", Usage: "take `N` pairs, or a share such as 10%"},
			pairOutputFlag("write the pairs to `NAME`"),
		}),
		Action: runSelect,
	}
}

// parseSize returns how many of some pairs --size asks for.
func parseSize(size string) (func(pairs int) int, error) {
	if number, isShare := strings.CutSuffix(size, "%"); isShare {
		if share, err := strconv.ParseFloat(number, 64); err == nil && share > 0 && share <= 100 {
			return func(pairs int) int { return max(1, int(math.Round(share*float64(pairs)/100))) }, nil
		}
	} else if n, err := strconv.Atoi(size); err == nil && n > 0 {
		return func(int) int { return n }, nil
	}
	return nil, usagef("--size takes a number of pairs or a share such as 10%%, not %q", size)
}

func runSelect(c *cli.Context) error {
	switch {
	case c.String("task") == "":
		return usagef("name a sample of the text to be translated with --task")
	case c.IsSet("origins") && c.NArg() > 1 && (c.NArg() > 2 || !c.Bool("parallel")):
		return usagef("--origins describes one text, not several")
	}
	size, err := parseSize(c.String("size"))
	if err := cmp.Or(err, checkScaleFlags(c)); err != nil {
		return err
	}
	in, err := readPairFiles(c)
	if err == nil {
		err = in.dropEmpty()
	}
	if err != nil {
		return err
	}
	files := newPairOutputs(c, in.languages)
	defer files.close()
	sink, err := files.main(c)
	if err != nil {
		return err
	}
	chosen, task, err := choosePairs(c, in, size(len(in.records)))
	if err != nil {
		return err
	}
	if err := sink.write(in.pick(chosen)); err != nil {
		return err
	}
	if err := files.commit(); err != nil {
		return err
	}
	result := map[string]any{"pairs": len(in.records), "selected": len(chosen), "skipped": in.skipped, "files": files.paths}
	text := fmt.Sprintf("Selected %d of %s.", len(chosen), count(len(in.records), "pair"))
	if c.IsSet("reference") {
		result["task_coefficient"], text = task, text+fmt.Sprintf("\nThe task's coefficient is %.3f.", task)
	}
	return summarise(c, files, result, text+countsByReason("Skipped", in.skipped))
}

// choosePairs returns the indexes of the pairs, and the task's coefficient if there is a scale.
func choosePairs(c *cli.Context, in *pairFiles, size int) ([]int, float64, error) {
	task, err := readText(c, []string{c.String("task")}, readOptions(c))
	if err != nil {
		return nil, 0, err
	}
	request := similarity.Request{Task: sideOf(c, task), Lines: sideOf(c, in.records), Size: size}
	if request.Subsets, err = subsetsOf(c, in.records, in.names); err != nil {
		return nil, 0, err
	}
	if !c.IsSet("reference") {
		chosen, err := similarity.SelectByDifference(c.Context, request, similarity.Options{Threads: c.Int("threads")})
		return chosen, 0, err
	}
	scale, err := newScale(c, sideLanguage(c, in.languages))
	if err != nil {
		return nil, 0, err
	}
	return scale.Select(c.Context, request)
}
