package engine

import (
	"context"
	"strings"

	"github.com/precedent-mt/precedent/internal/engine/typed"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	templateName = "template"
	templatePart = templateName + "/model"
	// templateRounds lets the parts of examples give templates, but not the parts of those.
	templateRounds = 2
)

func templateMethod() Method {
	return Method{
		Name: templateName, Summary: "templates with typed variables, learned from pairs of examples and applied recursively",
		Switches: []Switch{toggle("types", "a variable takes only what is of its type", true)},
		TrainSwitches: []Switch{
			Choice("units", "cut words into morphemes in the source, in both languages, nowhere, or where the text has a plus sign",
				"source-morphemes", "morphemes", "words", "marked"),
			File("lattice", "the type lattices of both languages"),
			Choice("classes", "with no such file, what the lattices are made of", "auto", "tagger", "thesaurus", "learned"),
			wholeNumber("rounds", "1 compares the examples, 2 also the atomic templates that they give, and so on", templateRounds, 1, 4),
		},
		Guest: true, learn: learnTyped,
		build: func(s *System, c *Config) (Engine, error) { return s.typedDeriver(c.on("types", true)) },
		tune: func(ctx context.Context, t *Training) (before, after float64, err error) {
			return t.Tuner.tuneDeriver(ctx, templateName, func() (*deriver, error) { return t.typedDeriver(true) })
		},
	}
}

func learnTyped(ctx context.Context, t *Training) error {
	o := typed.Options{Rounds: t.Config.Value("rounds", templateRounds), Threads: t.Threads, Weigh: weighLexically, Progress: t.Progress}
	o.Source.Words, o.Target.Words = t.Model.Words()
	switch t.Config.Chosen("units") {
	case "source-morphemes":
		o.Source.Units, o.Target.Units = typed.Morphemes, typed.Clitics
	case "morphemes":
		o.Source.Units, o.Target.Units = typed.Morphemes, typed.Morphemes
	case "marked":
		o.Source.Units, o.Target.Units = typed.Marked, typed.Marked
	}
	if err := t.chooseLattices(ctx, &o); err != nil {
		return err
	}
	m, err := typed.Train(ctx, t.Model.PairsAsWritten(), o)
	if err == nil {
		t.put(templatePart, m.Encode)
	}
	return err
}

// typedTemplates applies Cicekli's templates, whose symbols may be morphemes.
type typedTemplates struct {
	*deriver
	checker *typed.Checker
}

func (s *System) typedDeriver(withTypes bool) (*deriver, error) {
	m, err := part(s, templatePart, typed.Decode)
	if err != nil {
		return nil, err
	}
	e := &typedTemplates{deriver: s.newDeriver(templateName, m.Templates)}
	e.cut = func(symbols []uint32, word int) []uint32 {
		return m.Source.Cut(symbols, e.in.words.Key, word, len(e.in.words.Tokens))
	}
	e.join = func(words, symbols []uint32) ([]uint32, int) { return m.Target.Join(words, symbols, e.coin) }
	e.leaves, e.coins = e.offerName, true
	e.search = func(symbols []uint32) []*template.Derivation {
		e.checker = m.NewChecker(symbols)
		return e.Match(symbols)
	}
	if withTypes {
		e.Admits = func(variableType uint32, start, end int) bool { return e.checker.Admits(variableType, start, end) }
		e.Fits = func(variableType uint32, filler *template.Derivation) bool {
			// What the user supplies, or what is copied, has no type of its own in the target.
			return filler.Note < 0 || e.checker.Fits(variableType, filler)
		}
	}
	return e.deriver, nil
}

// offerName lets an unknown name stand for itself where an apostrophe parts it from its suffixes.
func (e *typedTemplates) offerName(start, end int, offer func(template.Derivation)) {
	word := e.wordOf[start]
	if end != start+1 || e.symbols[start] != template.Masked || e.wordOf[end] != word || start > 0 && e.wordOf[start-1] == word {
		return
	}
	written := e.token(word).Text
	if at := strings.IndexAny(written, "'’"); at > 0 && text.ShapeOf(written[:at]) != text.Lower {
		var leaf template.Derivation
		leaf.Target, leaf.Scores[copiedScore] = []uint32{e.coin(written[:at])}, 1
		offer(leaf)
	}
}
