package monolingual_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
)

// dutchTranslator has the sample's English for its text, and entries written as source=target.
func dutchTranslator(t *testing.T, entries ...string) *monolingual.Translator {
	t.Helper()
	r := monolingual.Resources{Source: text.NewTokenizer("nl", false), Target: text.NewTokenizer("en", false)}
	r.Model, r.TargetSyntax = monolingualtest.Sample(t)
	words := dictionary.NewBuilder(r.Source, true)
	for _, entry := range entries {
		source, target, _ := strings.Cut(entry, "=")
		words.Add(format.Entry{Source: format.Wording{Text: source}, Target: format.Wording{Text: target}})
	}
	var w flat.Writer
	words.Encode(&w)
	r.Dictionary = dictionary.Decode(flat.NewReader(w.Bytes()))
	var err error
	if r.Stems, err = monolingual.LearnStems(t.Context(), r.Dictionary, r.Model); err != nil {
		t.Fatal(err)
	}
	return monolingual.NewTranslator(r)
}

func gloss(t *monolingual.Translator, line string) string {
	var words []string
	for _, p := range t.Translate(t.Analyse(t.Source.Split(line), nil, nil), monolingual.FirstSense{})[0].Pieces {
		words = append(words, p.Text)
	}
	return strings.Join(words, " ")
}

func TestPipeline(t *testing.T) {
	translator := dutchTranslator(t, "ik=I", "werk=work", "werken=work", "hulp=help", "helpen=help", "kopen=buy", "een=a", "kamer=room",
		"hotel=hotel", "nemen=take", "op=on", "ophebben=have", "hebben=own", "niet=not", "tot ziens=goodbye", "tot=to", "tot=until")
	rules, err := monolingual.ParseRules([]string{"form nam -> nemen VERB Tense=Pres", "order niet hotel -> 2 here 1", "order %s ->"}, "rules")
	if err != nil {
		t.Fatal(err)
	}
	translator.Rules = rules
	for line, want := range map[string]string{
		"ik koop":           "I buy", // by the affix that werk and werken teach, and one o less
		"ik nam":            "I take",
		"een hotelkamer":    "a hotel room",
		"tot ziens":         "goodbye",
		"ik heb een op":     "I have a",
		"niet hotel %s Xyz": "hotel here not %s Xyz",
	} {
		if got := gloss(translator, line); !strings.EqualFold(got, want) {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}

	t.Run("a kept corpus is the one that was parsed", func(t *testing.T) {
		builder := monolingual.NewCorpusBuilder(translator.Target, nil)
		builder.Keep(translator.Model.Corpus)
		var kept, parsed flat.Writer
		builder.Encode(&kept)
		translator.Model.Corpus.Encode(&parsed)
		if !bytes.Equal(kept.Bytes(), parsed.Bytes()) {
			t.Error("they differ")
		}
	})
}

func TestCancelledTrainingCountsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	// Any pass over the missing corpus would panic.
	if _, err := monolingual.Train(ctx, nil, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
