package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
)

// A wordList is a bilingual dictionary, in the place where a Debian package puts it.
type wordList struct{ name, path, debian string }

func dingDictionary() wordList { return wordList{"Ding", "/usr/share/trans/de-en", "trans-de-en"} }

// freeDict returns the dictionary into English from a language with a three-letter code.
func freeDict(language string) wordList {
	name := "freedict-" + language + "-eng"
	return wordList{"FreeDict", "/usr/share/dictd/" + name + ".index", "dict-" + name}
}

func (w wordList) installed() error {
	if _, err := os.Stat(w.path); err != nil {
		return fmt.Errorf("%w; install the Debian package %s", err, w.debian)
	}
	return nil
}

// importDictionary adds dictionaries to a store, which is made if there is none.
func (b *bench) importDictionary(ctx context.Context, s *trained, lists ...wordList) error {
	args := []string{"dictionary", "import", "--db", s.path, "--from", s.from, "--to", s.to}
	for _, list := range lists {
		if err := list.installed(); err != nil {
			return err
		}
		args = append(args, list.path)
	}
	_, _, err := b.precedent(ctx, args...)
	return err
}

// withDictionary returns a copy of a store that has dictionaries, and is not trained again.
func (b *bench) withDictionary(ctx context.Context, base *trained, lists ...wordList) (*trained, error) {
	key := []string{"dictionaries"}
	for _, list := range lists {
		key = append(key, list.path)
	}
	return b.derive(ctx, base, key, func(s *trained) error { return b.importDictionary(ctx, s, lists...) })
}

// smallMemory is the number of examples: few enough that most sentences have an unknown word.
const smallMemory = 5000

// lexicon measures what the hybrid gains from a dictionary that is imported after training.
func (b *bench) lexicon(ctx context.Context) error {
	small := *b
	if !b.trial() {
		small.pairs = smallMemory
	}
	cells := [][]string{{"memory", "examples", "dictionary", "BLEU without", "with", "chrF without", "with", "p"}}
	for _, trial := range []struct {
		language string
		list     wordList
	}{{"nl", freeDict("nld")}, {"el", freeDict("ell")}, {"de", dingDictionary()}} {
		if err := trial.list.installed(); err != nil {
			return err
		}
		row, err := small.dictionaryGain(ctx, tatoebaFrom(trial.language), trial.list)
		if err != nil {
			return err
		}
		cells = append(cells, row)
	}
	b.printTable("A dictionary for the words that no example has", cells, "The engine is `hybrid`, tuned before the dictionary was imported.")
	return nil
}

func (b *bench) dictionaryGain(ctx context.Context, set dataSet, list wordList) ([]string, error) {
	without, err := b.variant(ctx, set, "--set", "tune=all")
	if err != nil {
		return nil, err
	}
	with, err := b.withDictionary(ctx, without, list)
	if err != nil {
		return nil, err
	}
	before, err := b.output(ctx, without, "without")
	if err != nil {
		return nil, err
	}
	after, err := b.output(ctx, with, "with")
	if err != nil {
		return nil, err
	}
	ranked, err := b.rank(ctx, without, before, after)
	if err != nil {
		return nil, err
	}
	return []string{
		set.name, strconv.Itoa(without.Examples), list.name, plain.of(ranked[0].BLEU), plain.of(ranked[1].BLEU),
		plain.of(ranked[0].ChrF), plain.of(ranked[1].ChrF), pValue(ranked[1]),
	}, nil
}
