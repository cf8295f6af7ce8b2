package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/typed"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/internal/thesaurus/stored"
	"github.com/precedent-mt/precedent/store"
)

// A latticeSide is one language of a memory, as the making of its lattice needs it.
type latticeSide struct {
	*typed.Language
	tag       string
	tokenizer *text.Tokenizer
	tokens    func(*store.Example) text.Sentence
}

// chooseLattices says where each language's types come from: a file, or else what the store has.
// What was asked for by name must be there for one of the two; the other learns its classes.
func (t *Training) chooseLattices(ctx context.Context, o *typed.Options) error {
	sides := []latticeSide{
		{&o.Source, t.Memory.From, t.Source, func(e *store.Example) text.Sentence { return t.PlainSource(e.Source) }},
		{&o.Target, t.Memory.To, t.Target, func(e *store.Example) text.Sentence { return t.PlainTarget(e.Target) }},
	}
	if path := t.Config.File("lattice"); path != "" {
		return readLattices(path, "lattice", sides)
	}
	wanted := t.Config.Chosen("classes")
	for _, side := range sides {
		var err error
		if wanted == "auto" || wanted == "tagger" {
			side.Types, err = t.taggedTypes(ctx, side)
		}
		if err == nil && (wanted == "auto" || wanted == "thesaurus") {
			side.Concepts, err = t.concepts(side.tag)
		}
		if err != nil {
			return err
		}
	}
	var command string
	switch {
	case wanted == "tagger" && o.Source.Types == nil && o.Target.Types == nil:
		command = "syntax train --lang " + t.Memory.From + " TREEBANK"
	case wanted == "thesaurus" && o.Source.Concepts == nil && o.Target.Concepts == nil:
		command = "dictionary import --lang " + t.Memory.From + " PATH"
	default:
		return nil
	}
	return &MissingError{Message: fmt.Sprintf(`there is no %s for %s or %s to make a lattice of (the store has taggers for: %s; thesauri: %s); run "precedent %s", or set classes=learned`,
		wanted, t.Memory.From, t.Memory.To, listed(model.SyntaxLanguages(t.View)), listed(t.thesaurusNames()), command)}
}

func readLattices(path, kind string, sides []latticeSide) error {
	file, err := typed.ReadFile(path, kind)
	for _, side := range sides {
		if err != nil {
			break
		}
		side.Types, err = file.Types(side.tag, func(word string) (key string) {
			for _, token := range side.tokenizer.Split(word).Tokens {
				key += token.Key
			}
			return key
		})
	}
	return err
}

// taggedTypes puts each word under the tags that it often has in the examples, the treebank's own
// under the universal ones. It returns nil for a language with no tagger.
func (t *Training) taggedTypes(ctx context.Context, side latticeSide) (*typed.Types, error) {
	// A tag that a word has less often than once in so many times is likely a mistake.
	const rarest = 5
	analyser, err := t.analyser(side.tag)
	if errors.As(err, new(*MissingError)) || err == nil && analyser.Model == nil {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	counts, totals, types := map[string]map[string]int{}, map[string]int{}, &typed.Types{OfWord: map[string][]string{}, OfType: map[string][]string{}}
	for _, pair := range t.Model.Pairs() {
		example, err := t.View.Example(pair.Example)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		sentence := side.tokens(&example)
		if !slices.ContainsFunc(sentence.Tokens, func(token text.Token) bool { return totals[token.Key] < 2*rarest }) {
			continue // its words have been seen enough
		}
		for i, word := range analyser.Tags(sentence) {
			key := sentence.Tokens[i].Key
			if totals[key]++; counts[key] == nil {
				counts[key] = map[string]int{}
			}
			counts[key][fineTag(&word)]++
			types.OfType[fineTag(&word)] = []string{word.UPOS}
		}
	}
	for key, tags := range counts {
		types.OfWord[key] = slices.DeleteFunc(slices.Sorted(maps.Keys(tags)), func(tag string) bool { return tags[tag]*rarest < totals[key] })
	}
	return types, nil
}

func fineTag(word *syntax.Word) string { return word.UPOS + "." + word.XPOS }

// concepts returns what names the concepts that a word falls under, or nil with no thesaurus.
func (s *System) concepts(language string) (func(string) []string, error) {
	dictionaries, err := stored.Open(s.View, language)
	if len(dictionaries) == 0 {
		return nil, err
	}
	all := &thesaurus.Thesaurus{Dictionaries: dictionaries}
	return func(word string) (names []string) {
		for _, sense := range all.Senses(word) {
			names = append(names, fmt.Sprint("CONCEPT", sense.Concept()))
		}
		return names
	}, nil
}
