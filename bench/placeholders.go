package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// These are written apart from the tokeniser, so that they can catch its mistakes.
var (
	unnumbered  = regexp.MustCompile(`%[-+#0]*[\d*]*(?:\.[\d*]+)?(?:hh?|ll?|[zjtqL])?[a-zA-Z]`)
	placeholder = regexp.MustCompile(`%%|%\d+\$[-+#0-9.]*l*[a-zA-Z]|%\(\w+\)[a-z]|` + unnumbered.String() + `|%\d+|\$?\{[\w.]*\}|\$\(\w+\)|https?://[\w./-]*\w|</\w+>|\B--\w[\w-]*\w`)
)

// intact reports whether a translation has each of its source's placeholders as often,
// and the unnumbered ones in the same order.
func intact(source, translation string) bool {
	all := func(text string) []string { return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))) }
	inOrder := func(text string) []string { return unnumbered.FindAllString(strings.ReplaceAll(text, "%%", " "), -1) }
	return slices.Equal(all(source), all(translation)) && slices.Equal(inOrder(source), inOrder(translation))
}

func (b *bench) placeholders(ctx context.Context) error {
	s, err := b.tuned(ctx, software())
	if err != nil {
		return err
	}
	having := slices.DeleteFunc(slices.Clone(s.sources), func(line string) bool { return !placeholder.MatchString(line) })
	rows := []row{{figure: "lines that have any", value: float64(len(having)), unit: whole}}
	for _, engine := range []string{"hybrid", "phrase", "fragment", "example", "analogy", "memory"} {
		translations, _, err := b.translate(ctx, s, 0, "--engine", engine)
		if err != nil {
			return err
		}
		broken := 0.0
		for i, translation := range translations {
			if translation != "" && !intact(s.sources[i], translation) {
				broken++
				fmt.Fprintf(b.log, "%s: %s → %s\n", engine, s.sources[i], translation)
			}
		}
		rows = append(rows, row{"`" + engine + "`: answers with one lost, added or out of order", broken, whole, atMost(0), ""})
	}
	b.printFigures("Placeholders on the software test set", rows, s.note)
	return nil
}
