package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/compare"
)

// A curveSize is a number of examples, or a percentage of them.
type curveSize struct {
	value   float64
	percent bool
}

func parseSizes(list string) ([]curveSize, error) {
	var sizes []curveSize
	for item := range strings.SplitSeq(list, ",") {
		number, percent := strings.CutSuffix(strings.TrimSpace(item), "%")
		value, err := strconv.ParseFloat(number, 64)
		if valid := value > 0 && (percent && value <= 100 || !percent && value == math.Floor(value)); err != nil || !valid {
			return nil, usagef("--sizes takes numbers of examples or percentages, such as 1000,10%%,100%%, not %q", item)
		}
		sizes = append(sizes, curveSize{value, percent})
	}
	return sizes, nil
}

// of returns how many of a memory's examples the size stands for.
func (s curveSize) of(examples int) int {
	if s.percent {
		s.value = math.Ceil(s.value * float64(examples) / 100)
	}
	return int(min(s.value, float64(examples)))
}

func (t trial) curve(ctx context.Context, memory *precedent.Memory, sizes []curveSize, noTune bool) ([]compare.Stage, error) {
	info, err := memory.Info()
	if err != nil {
		return nil, err
	}
	var counts []int
	for _, size := range sizes {
		if n := size.of(info.Examples); n > 0 {
			counts = append(counts, n)
		}
	}
	slices.Sort(counts)
	var stages []compare.Stage
	for _, n := range slices.Compact(counts) {
		outputs, err := t.runOnSubset(ctx, memory, n, noTune)
		if err != nil {
			return nil, fmt.Errorf("on %s: %w", count(n, "example"), err)
		}
		stages = append(stages, compare.Stage{Examples: n, Outputs: outputs})
	}
	return stages, nil
}

// runOnSubset trains the subset only if an engine needs it.
func (t trial) runOnSubset(ctx context.Context, whole *precedent.Memory, n int, noTune bool) ([]compare.Output, error) {
	progress := func(step string, done, total int64) { t.bar.update(count(n, "example")+": "+step, done, total) }
	progress("copying", 0, 0)
	store, err := whole.Subset(ctx, n)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	memory, err := store.Memory("", "")
	if err != nil {
		return nil, err
	}
	if outputs, err := t.runAll(ctx, memory); !errors.Is(err, precedent.ErrUntrained) {
		return outputs, err
	}
	options := precedent.TrainOptions{NoTune: noTune, Progress: progress}
	for _, engine := range t.engines {
		options.Engines = append(options.Engines, engine.options.Engine)
	}
	if _, err := memory.Train(ctx, options); err != nil {
		return nil, err
	}
	return t.runAll(ctx, memory)
}
