package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/corpus/pairing/damage"
	"github.com/precedent-mt/precedent/internal/format"
)

// damageSeed differs from the seed with which the aligner was developed.
const damageSeed = 2005

// sentences merges and drops sentences of parallel text, and has them paired again.
func (b *bench) sentences(ctx context.Context) error {
	sets := []dataSet{europarl(), {name: "europarl-el-en", from: "el", to: "en"}, news(), tanaka()}
	accuracy := [][]string{{"text", "beads", "wrong by lengths", "wrong with the lexicon", "wrong among those kept", "true pairs kept"}}
	decisions := [][]string{{"text", "sentences", "documents", "translations accepted", "unrelated accepted"}}
	var figures []row
	for _, set := range sets {
		c, err := b.prepare(set)
		if err != nil {
			return err
		}
		source, target, err := readSides(c.test, set)
		if err != nil {
			return err
		}
		text := damage.Apply(source, target, damage.Thesis(), damageSeed)
		first, second := text.Documents(set.from, set.to)
		byLength, errLength := pairing.AlignByLength(ctx, first, second)
		beads, err := pairing.Align(ctx, first, second)
		if err := errors.Join(errLength, err); err != nil {
			return err
		}
		score := text.Score(beads)
		accuracy = append(accuracy, []string{
			set.name, fmt.Sprint(len(text.Beads)), finePercent.of(text.Score(byLength).Wrong), finePercent.of(score.Wrong),
			finePercent.of(score.WrongKept), percent.of(score.Kept),
		})
		for _, size := range []int{10, 30} {
			decisions = append(decisions, decide(ctx, set, source, target, size))
		}
		if set == europarl() {
			spent, err := b.timePairing(ctx, c)
			if err != nil {
				return err
			}
			figures = []row{
				{"wrong beads on Europarl", score.Wrong, finePercent, under(1.5), "Klasinas: 1.5%"},
				{"CPU time for 10,000 sentences", spent.CPU, seconds, under(5), ""},
			}
		}
	}
	b.printTable("Sentence alignment", accuracy, "8.9% of the beads are merges and 1% are drops, as in table 2.2 of the thesis.")
	b.printTable("Short documents, related or not", decisions, "An unrelated document is another stretch of the same corpus.")
	b.printFigures("Sentence alignment: the targets", figures)
	return ctx.Err()
}

// readSides returns parallel lines as they are written, so Japanese without spaces.
func readSides(f files, set dataSet) (source, target []string, err error) {
	for record, err := range format.Parallel(f.source, f.target, format.Options{}) {
		if err != nil {
			return nil, nil, err
		}
		if set.from == "ja" {
			record.Source = strings.ReplaceAll(record.Source, " ", "")
		}
		source, target = append(source, record.Source), append(target, record.Target)
	}
	return source, target, nil
}

// decide cuts a text into documents, and counts how many are accepted with their own
// translations and with others.
func decide(ctx context.Context, set dataSet, source, target []string, size int) []string {
	const mostDocuments = 100
	n := min(len(source)/size, mostDocuments)
	accepted := func(shift int) string {
		count := 0
		for i := range n {
			j := (i + shift) % n
			first, second := damage.Apply(source[i*size:][:size], target[j*size:][:size], damage.Thesis(), uint64(i)).Documents(set.from, set.to)
			if _, err := pairing.Align(ctx, first, second); err == nil {
				count++
			}
		}
		return fmt.Sprint(count)
	}
	return []string{set.name, fmt.Sprint(size), fmt.Sprint(n), accepted(0), accepted(n / 2)}
}

// timePairing runs the command on the start of the training text.
func (b *bench) timePairing(ctx context.Context, c *corpus) (cost, error) {
	source, target, err := readSides(c.train, c.dataSet)
	if err != nil {
		return cost{}, err
	}
	text, n := damage.Apply(source, target, damage.Thesis(), damageSeed), 0
	for n < len(text.Beads)-1 && text.Beads[n].Source.End < 10_000 {
		n++
	}
	first, second := filepath.Join(c.dir, "damaged."+c.from), filepath.Join(c.dir, "damaged."+c.to)
	if err := errors.Join(writeLines(first, text.Source[:text.Beads[n].Source.End]), writeLines(second, text.Target[:text.Beads[n].Target.End])); err != nil {
		return cost{}, err
	}
	_, spent, err := b.precedent(ctx, "align", "sentences", "--threads", "1", "--input-format", "lines", first, second)
	return spent, err
}
