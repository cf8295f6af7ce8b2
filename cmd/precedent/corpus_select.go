package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/corpus/similarity"
)

func selectCommand() *cli.Command {
	return &cli.Command{
		Name:      "select",
		Usage:     "take the pairs that are most like a task",
		UsageText: "precedent corpus select --task FILE --size N [--reference FIRST --reference SECOND] [--output NAME] [options] FILE...",
		Description: "With two references, it takes the subsets whose similarity coefficient is nearest to the task's.\n" +
			"Without, it takes those that a model of the task predicts best, compared with one of the corpus.\n" + pairOutputHelp,
		Flags: slices.Concat(pairFileFlags(), scaleFlags(), []cli.Flag{
			&cli.StringFlag{Name: "task", Usage: "the text to be translated is like that in `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "size", Usage: "take `N` pairs, or a share such as 10%"},
			pairOutputFlag("write the pairs to `NAME`"),
		}),
		Action: runSelect,
	}
}

func runSelect(c *cli.Context) error {
	switch {
	case c.String("task") == "":
		return usagef("name a sample of the text to be translated with --task")
	case c.IsSet("origins") && c.NArg() > 1 && (c.NArg() > 2 || !c.Bool("parallel")):
		return usagef("--origins describes one text, not several")
	}
	size, ok := parsePortion(c.String("size"))
	if !ok {
		return usagef("--size takes a number of pairs or a share such as 10%%, not %q", c.String("size"))
	}
	if err := checkScaleFlags(c); err != nil {
		return err
	}
	in, err := readPairFiles(c)
	if err == nil {
		err = in.DropEmpty()
	}
	if err != nil {
		return err
	}
	files := pairfile.NewOutputs(inputPaths(c), in.Languages)
	defer files.Close()
	sink, err := openPairOutput(c, files)
	if err != nil {
		return err
	}
	chosen, task, err := choosePairs(c, in, max(1, int(math.Round(size.of(len(in.Records))))))
	if err != nil {
		return err
	}
	if err := sink.Write(in.Pick(chosen)); err != nil {
		return err
	}
	if err := files.Commit(); err != nil {
		return err
	}
	result := map[string]any{"pairs": len(in.Records), "selected": len(chosen), "skipped": in.Skipped}
	text := fmt.Sprintf("Selected %d of %s.", len(chosen), count(len(in.Records), "pair"))
	if c.IsSet("reference") {
		result["task_coefficient"], text = task, text+fmt.Sprintf("\nThe task's coefficient is %.3f.", task)
	}
	return summarisePairs(c, files, result, text+countsByReason("Skipped", in.Skipped))
}

// choosePairs returns the indexes of the pairs, and the task's coefficient if there is a scale.
func choosePairs(c *cli.Context, in *pairfile.Set, size int) ([]int, float64, error) {
	task, err := pairfile.ReadText(c.Context, []string{c.String("task")}, readOptions(c), sideText(c))
	if err != nil {
		return nil, 0, err
	}
	request := similarity.Request{Task: sideOf(c, task), Lines: sideOf(c, in.Records), Size: size}
	if request.Subsets, err = subsetsOf(c, in.Records, in.Names); err != nil {
		return nil, 0, err
	}
	if !c.IsSet("reference") {
		chosen, err := similarity.SelectByDifference(c.Context, request, similarity.Options{Threads: c.Int("threads")})
		return chosen, 0, err
	}
	scale, err := newScale(c, sideLanguage(c, in.Languages))
	if err != nil {
		return nil, 0, err
	}
	return scale.Select(c.Context, request)
}
