package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/precedent-mt/precedent/internal/format"
)

// cascade shows what each stage of Saha and Bandyopadhyay (2005) adds.
func (b *bench) cascade(ctx context.Context) error {
	turkish, err := b.variant(ctx, tatoebaFrom("tr"), "--no-tune")
	if err != nil {
		return err
	}
	bengali, err := b.intoBengali(ctx)
	if err != nil {
		return err
	}
	for _, base := range []*trained{turkish, bengali} {
		s, err := b.withEngine(ctx, base, "cascade")
		if err != nil {
			return err
		}
		systems, err := b.rank(ctx, s, "cascade", "cascade:stages=3", "cascade:stages=2", "memory")
		if err != nil {
			return err
		}
		bleu, memory := b.printAnswered("The stages of `cascade`, "+s.name, "last stage", [3]string{"word by word", "phrase patterns", "generalised examples"}, systems)
		b.printFigures("The engine `cascade`, "+s.name, []row{
			{figure: "sentences answered", value: 100 * systems[0].Answered, unit: percent, target: atLeast(30)},
			{figure: "BLEU on those, less that of `memory`", value: bleu[0] - memory[0], unit: gain, target: atLeast(0)},
			{figure: "CPU seconds to train and tune", value: s.Train.CPU, unit: plain, target: atMost(60)},
		})
	}
	return nil
}

// intoBengali splits the Bengali pairs anew, since the published test set has English lines that
// are also in training, and returns a store of them.
func (b *bench) intoBengali(ctx context.Context) (*trained, error) {
	dir := filepath.Join(b.dir, "split", "tatoeba-en-bn")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	for _, language := range []string{"en", "bn"} {
		var all []string
		for _, split := range []string{"train", "dev", "test"} {
			lines, err := format.ReadLines(b.published(tatoebaFrom("bn"), split, language), format.Options{})
			if err != nil {
				return nil, err
			}
			all = append(all, lines...)
		}
		if err := writeLines(filepath.Join(dir, "all."+language), all); err != nil {
			return nil, err
		}
	}
	sets := filepath.Join(dir, "sets")
	if err := os.RemoveAll(sets); err != nil {
		return nil, err
	}
	_, _, err := b.precedent(ctx, "corpus", "split", "--parallel", filepath.Join(dir, "all.en"), filepath.Join(dir, "all.bn"),
		"--dev", "300", "--test", "300", "--references", "--output", sets)
	// They are packed as the published sets are.
	for _, name := range []string{"train.en", "train.bn", "dev.en", "dev.refs.jsonl", "test.en", "test.refs.jsonl"} {
		if err == nil {
			_, err = copyLines(filepath.Join(sets, name), filepath.Join(dir, name+".gz"), 0)
		}
	}
	if err != nil {
		return nil, err
	}
	resplit := *b
	resplit.data = filepath.Dir(dir)
	return resplit.variant(ctx, dataSet{name: filepath.Base(dir), from: "en", to: "bn", references: "refs.jsonl"}, "--no-tune")
}
