package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

// A treebank names files under the public data.
type treebank struct {
	train     []string
	dev, test string
}

func treebankOf(language string) treebank {
	switch language {
	case "en":
		return treebank{[]string{"ud-en/en_ewt-ud-train"}, "ud-en/en_ewt-ud-dev", "ud-en/en_ewt-ud-test"}
	case "de": // GSD's training part is not among the data, so there is no development set to spare
		return treebank{[]string{"ud-de/de_lit-ud-test", "ud-de/de_gsd-ud-dev", "ud-pud/de_pud-ud-test"}, "", "ud-de/de_gsd-ud-test"}
	case "fr":
		return treebank{[]string{"ud-fr/fr_sequoia-ud-train"}, "ud-fr/fr_sequoia-ud-dev", "ud-fr/fr_sequoia-ud-test"}
	}
	return treebank{}
}

func (b *bench) treebankPath(name string) string {
	return filepath.Join(b.data, filepath.FromSlash(name)+".conllu.gz")
}

// trainedParser returns a store with the parser of a language, trained once for all sections.
func (b *bench) trainedParser(ctx context.Context, language string) (*trained, error) {
	s := &trained{path: filepath.Join(b.dir, "parser-"+language+".db")}
	return s, b.makeOnce(s, func() (err error) {
		args := []string{"syntax", "train", "--db", s.path, "--lang", language}
		for _, name := range treebankOf(language).train {
			args = append(args, b.treebankPath(name))
		}
		_, s.Train, err = b.precedent(ctx, args...)
		return err
	})
}

// withParser returns a copy of a store that has the parser of a language.
func (b *bench) withParser(ctx context.Context, base *trained, language string) (*trained, error) {
	return b.derive(ctx, base, []string{"parser", language}, func(s *trained) error { return b.addParser(ctx, s, language) })
}

// addParser copies the parser of a language into a store.
func (b *bench) addParser(ctx context.Context, s *trained, language string) error {
	parser, err := b.trainedParser(ctx, language)
	if err != nil {
		return err
	}
	return model.WithView(parser.path, func(view *store.View) error {
		analyser, err := model.OpenAnalyser(view, language)
		if err != nil {
			return err
		}
		to, err := store.Open(s.path, store.Options{Create: true})
		if err != nil {
			return err
		}
		defer to.Close()
		return to.Update(ctx, func(tx *store.Tx) error { return model.SaveParser(tx, language, analyser.Model) })
	})
}

// parserFigures returns what "syntax parse --gold" prints, with the speed and the time of training.
func (b *bench) parserFigures(ctx context.Context, language, gold string) (map[string]float64, error) {
	s, err := b.trainedParser(ctx, language)
	if err != nil {
		return nil, err
	}
	parse := []string{"syntax", "parse", "--db", s.path, "--lang", language}
	var figures map[string]float64
	if err := b.query(ctx, &figures, append(parse, "--gold", b.treebankPath(gold))...); err != nil {
		return nil, err
	}
	_, spent, err := b.precedent(ctx, append(parse, "--threads", "1", "--input", b.treebankPath(gold))...)
	figures["speed"], figures["training"] = figures["words"]/spent.CPU, s.Train.CPU
	return figures, err
}

// parser scores the tagger, the lemmatiser and the parser on treebanks.
func (b *bench) parser(ctx context.Context) error {
	gold := treebankOf("en").test
	if b.onDev {
		gold = treebankOf("en").dev
	}
	en, err := b.parserFigures(ctx, "en", gold)
	if err != nil {
		return err
	}
	b.printFigures("The parser on English (EWT)", []row{
		{"UPOS", en["UPOS"], plain, target{}, ""},
		{"XPOS", en["XPOS"], plain, target{}, ""},
		{"features", en["UFeats"], plain, target{}, ""},
		{"lemmas", en["Lemmas"], plain, target{}, ""},
		{"UAS", en["UAS"], plain, atLeast(84.4), "UDPipe 1: 84.4"},
		{"LAS", en["LAS"], plain, atLeast(81.1), "UDPipe 1: 81.1"},
		{"words a second, one thread", en["speed"], whole, atLeast(20_000), ""},
		{"CPU time of training", en["training"], seconds, target{}, ""},
	}, "The words are given, and the tags are the tagger's. The speed is that of the whole command.")
	b.printFigures("The reversible lemmatiser (EWT)", []row{
		{"words given back exactly by lemma and rule", en["reversed"], plain, atLeast(100), "the paper: 100"},
		{"all words, from the true lemma and tag", en["inflected"], plain, atLeast(99), ""},
		{"all words, from the model's own lemma and tag", en["regenerated"], plain, atLeast(99), ""},
		{"standard words, from lemma and tag alone", en["inflected_standard"], plain, atLeast(99), "the paper: 99.6, on the words it learned from"},
	}, "Percentages. Inflection ignores capitals, as the paper does.",
		fmt.Sprintf("Standard words are the %.1f%% that are neither clitics (n't, 's) nor marked as typing errors, abbreviations or slang.", 100*en["standard_words"]/en["words"]))
	if b.onDev {
		return nil
	}
	de, err := b.parserFigures(ctx, "de", treebankOf("de").test)
	if err != nil {
		return err
	}
	var rows []row
	for _, name := range []string{"UPOS", "XPOS", "UFeats", "Lemmas", "UAS", "LAS"} {
		rows = append(rows, row{figure: name, value: de[name], unit: plain})
	}
	b.printFigures("The parser on German (GSD)", rows,
		"It is trained on LIT, PUD and GSD's development part, not on GSD's far larger training part, so these cannot be held against published figures.")
	return nil
}
