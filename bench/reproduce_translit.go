package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/format"
)

// transliteration spells names that were taken out of the training text. The published test sets
// have too few new ones to measure by.
func (b *bench) transliteration(ctx context.Context) error {
	cells := [][]string{{"direction", "names", "transliterated", "exactly right", "letters right, of those"}}
	for _, set := range []dataSet{tatoebaFrom("el"), tatoebaFrom("el").between("en", "el"), tatoebaFrom("bn").between("en", "bn")} {
		got, names, err := b.spellHeldOutNames(ctx, set)
		if err != nil {
			return err
		}
		var changed, right, wrong, letters int
		for i, name := range names {
			if fmt.Fprintln(b.log, name[0], got[i], name[1]); strings.EqualFold(got[i], name[0]) {
				continue
			}
			distance := edit.Distance(lettersOf(got[i]), lettersOf(name[1]))
			if changed, wrong, letters = changed+1, wrong+distance, letters+len(lettersOf(name[1])); distance == 0 {
				right++
			}
		}
		cells = append(cells, []string{
			set.from + "-" + set.to, fmt.Sprint(len(names)), fmt.Sprint(changed), fmt.Sprint(right), percent.of(100 * float64(letters-wrong) / float64(max(1, letters))),
		})
	}
	b.printTable("Names that training never had", cells, "The names include some that are translated and not spelled, such as those of countries.")
	return nil
}

func (b *bench) spellHeldOutNames(ctx context.Context, set dataSet) (got []string, names [][2]string, err error) {
	c, err := b.prepare(set)
	if err != nil {
		return nil, nil, err
	}
	var sides, kept [2][]string
	for side, path := range []string{c.train.source, c.train.target} {
		if sides[side], err = format.ReadLines(path, format.Options{}); err != nil {
			return nil, nil, err
		}
	}
	english := slices.Index([]string{set.from, set.to}, "en")
	const carrier = "zz, " // a capital marks a name only within a sentence
	var inputs []string
	heldOut := map[string]bool{}
	for i, name := range findNames(sides[english], sides[1-english]) {
		if i%3 == 1 && !b.onDev || i%3 == 2 && b.onDev {
			heldOut[name[0]], names = true, append(names, [2]string{name[english], name[1-english]})
			inputs = append(inputs, carrier+name[english])
		}
	}
	for i, line := range sides[english] {
		if !slices.ContainsFunc(wordsIn(line), func(word string) bool { return heldOut[word] }) {
			kept[0], kept[1] = append(kept[0], sides[0][i]), append(kept[1], sides[1][i])
		}
	}
	path := func(ending string) string { return filepath.Join(c.dir, "names."+ending) }
	err = errors.Join(os.RemoveAll(path("db")), writeLines(path(set.from), kept[0]), writeLines(path(set.to), kept[1]), writeLines(path("in"), inputs))
	for _, args := range [][]string{
		{"import", "--from", set.from, "--to", set.to, "--parallel", path(set.from), path(set.to)},
		{"train", "--no-tune", "--set", "reorder=none", "--engine", "cascade"},
		{"translate", "--engine", "cascade", "--input", path("in"), "--output", path("out")},
	} {
		if err == nil {
			_, _, err = b.precedent(ctx, append(args, "--db", path("db"))...)
		}
	}
	if err == nil {
		got, err = format.ReadLines(path("out"), format.Options{})
	}
	for i := range got {
		got[i] = got[i][strings.LastIndex(got[i], " ")+1:]
	}
	return got, names, err
}

// findNames returns the English words that have a capital within a sentence and never lack one,
// each with the one foreign word that is in the most nearly the same sentences, by Dice's
// coefficient. It looks at neither spelling nor word links, so it favours no model.
func findNames(english, foreign []string) (names [][2]string) {
	const leastDice = 0.6
	lower, counts, lines := map[string]bool{}, map[string]int{}, map[string][]int{}
	distinct := func(line int) []string { return slices.Compact(slices.Sorted(slices.Values(wordsIn(foreign[line])))) }
	for line := range english {
		for i, word := range wordsIn(english[line]) {
			if !unicode.IsUpper([]rune(word)[0]) {
				lower[word] = true
			} else if i > 0 && word != strings.ToUpper(word) {
				lines[word] = append(lines[word], line)
			}
		}
		for _, word := range distinct(line) {
			counts[word]++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(lines)) {
		shared := map[string]int{}
		for _, line := range lines[name] {
			for _, word := range distinct(line) {
				shared[word]++
			}
		}
		var partners []string
		for word, n := range shared {
			if float64(2*n)/float64(counts[word]+len(lines[name])) >= leastDice && word != name && !unicode.IsLower([]rune(word)[0]) {
				partners = append(partners, word)
			}
		}
		if len(partners) == 1 && !lower[strings.ToLower(name)] {
			names = append(names, [2]string{name, partners[0]})
		}
	}
	return names
}

func wordsIn(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
}

func lettersOf(word string) (letters []uint32) {
	for _, letter := range strings.ToLower(norm.NFC.String(word)) {
		letters = append(letters, uint32(letter))
	}
	return letters
}
