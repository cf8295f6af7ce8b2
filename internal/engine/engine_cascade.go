package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/engine/cascade"
	"github.com/precedent-mt/precedent/internal/engine/typed"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/internal/thesaurus/stored"
)

const (
	cascadeName = "cascade"
	cascadePart = cascadeName + "/model"
)

func cascadeMethod() Method {
	return Method{
		Name: cascadeName, Summary: "an exact example, else one generalised over semantic tags, else phrase patterns, else word by word",
		Switches: []Switch{wholeNumber("stages", "stop after 1 exact examples, 2 generalised ones, 3 phrase patterns, or 4 words", wordStage, exactStage, wordStage)},
		TrainSwitches: []Switch{
			File("semantic-tags", "semantic tags of source words"),
			Choice("classes", "the tags of the words that no such file has", "auto", "thesaurus", "learned"),
			Choice("divide", "keep an example base for each", "none", "topic", "length", "both"),
		},
		Guest: true, learn: learnCascade,
		build: func(s *System, c *Config) (Engine, error) { return s.newStages(c.Value("stages", wordStage)) },
		tune: func(ctx context.Context, t *Training) (before, after float64, err error) {
			return t.Tuner.tuneDeriver(ctx, cascadeName, func() (*deriver, error) {
				e, err := t.newStages(wordStage)
				if err != nil {
					return nil, err
				}
				return e.deriver, nil
			})
		},
	}
}

func learnCascade(ctx context.Context, t *Training) error {
	taggers, err := t.semanticTaggers()
	if err != nil {
		return err
	}
	divide := t.Config.Chosen("divide")
	o := cascade.Options{Taggers: taggers, ByTopic: divide == "topic" || divide == "both", ByLength: divide == "length" || divide == "both"}
	o.Source, o.Target = t.Model.Words()
	o.Weigh = func(templates []template.Template) {
		weighLexically(templates, func(source, target uint32) int {
			if int64(target) >= int64(o.Target.Len()) { // a suffix, which is no word's translation
				target = bitext.NoWord
			}
			return t.Model.Corpus.Links(source, target)
		})
	}
	m, err := cascade.Train(ctx, t.Model.PairsAsWritten(), o)
	if err == nil {
		t.put(cascadePart, m.Encode)
	}
	return err
}

// semanticTaggers returns the tag file, and then WordNet's lexicographer files.
func (t *Training) semanticTaggers() (taggers []func(string) string, err error) {
	if path := t.Config.File("semantic-tags"); path != "" {
		var file typed.Language
		if err := readLattices(path, "semantic-tags", []latticeSide{{Language: &file, tag: t.Memory.From, tokenizer: t.Source}}); err != nil {
			return nil, err
		}
		taggers = append(taggers, func(word string) string {
			if tags := file.Types.OfWord[word]; len(tags) > 0 {
				return tags[0]
			}
			return ""
		})
	}
	wanted := t.Config.Chosen("classes")
	if wanted == "learned" {
		return taggers, nil
	}
	dictionaries, err := stored.Open(t.View, t.Memory.From)
	if i := slices.IndexFunc(dictionaries, (*thesaurus.Dictionary).HasCategories); i >= 0 {
		return append(taggers, dictionaries[i].Category), nil
	}
	if err == nil && wanted == "thesaurus" {
		err = &MissingError{Message: fmt.Sprintf(`there is no WordNet with lexicographer files for %s (the store has thesauri: %s); run "precedent dictionary import --lang %[1]s PATH", or set classes=learned`,
			t.Memory.From, listed(t.thesaurusNames()))}
	}
	return taggers, err
}
