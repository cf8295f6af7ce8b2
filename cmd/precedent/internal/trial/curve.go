package trial

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/compare"
)

// curve runs the engines on subsets of the memory, the smallest first.
func (t Trial) curve(ctx context.Context, memory *precedent.Memory) ([]compare.Stage, error) {
	var stages []compare.Stage
	for _, n := range slices.Compact(slices.Sorted(slices.Values(t.Sizes))) {
		if n == 0 {
			continue
		}
		outputs, err := t.runOnSubset(ctx, memory, n)
		if err != nil {
			return nil, fmt.Errorf("on %s: %w", examples(n), err)
		}
		stages = append(stages, compare.Stage{Examples: n, Outputs: outputs})
	}
	return stages, nil
}

func examples(n int) string {
	if n == 1 {
		return "1 example"
	}
	return fmt.Sprint(n, " examples")
}

// runOnSubset trains the subset only if an engine needs it.
func (t Trial) runOnSubset(ctx context.Context, whole *precedent.Memory, n int) ([]compare.Output, error) {
	progress := func(step string, done, total int64) { t.Progress(examples(n)+": "+step, done, total) }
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
	options := precedent.TrainOptions{NoTune: t.NoTune, Progress: progress}
	for _, engine := range t.Contenders {
		options.Engines = append(options.Engines, engine.Options.Engine)
	}
	if _, err := memory.Train(ctx, options); err != nil {
		return nil, err
	}
	return t.runAll(ctx, memory)
}
