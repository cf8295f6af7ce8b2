package tagger

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func read(t testing.TB, path string) (sentences []Sentence) {
	for s, err := range conllu.Read(path, format.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		var words []Word
		for _, w := range s.Words {
			words = append(words, Word{w.Form, w.UPOS, w.XPOS, w.Features})
		}
		sentences = append(sentences, Sentence{Words: words})
	}
	return sentences
}

func trained(t testing.TB, path string) *Tagger {
	tagger, err := Train(t.Context(), read(t, path), 6)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	tagger.Encode(&w)
	r := flat.NewReader(w.Bytes())
	if tagger = Decode(r); r.Err() != nil {
		t.Fatal(r.Err())
	}
	return tagger
}

func TestNewWordsAreTaggedByContext(t *testing.T) {
	tagger := trained(t, testenv.Treebank(t, "de"))
	for _, line := range []string{"Ich kann den Leuchtturm nicht sehen .", "ich kann den leuchtturm nicht sehen ."} {
		words := tagger.Tag(strings.Fields(line))
		var tags []string
		for _, w := range words {
			tags = append(tags, w.XPOS)
		}
		if !slices.Equal(tags, strings.Fields("PPER VMFIN ART NN PTKNEG VVINF $.")) || !strings.Contains(words[1].Features, "Number=Sing") {
			t.Errorf("got %v", words)
		}
	}
}

func TestTrainingFails(t *testing.T) {
	if _, err := Train(t.Context(), nil, 1); err == nil {
		t.Error("it learned from nothing")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Train(ctx, read(t, testenv.Treebank(t, "en")), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTag(b *testing.B) {
	tagger := trained(b, testenv.Data(b, "ud-en/en_ewt-ud-train.conllu.gz"))
	sentences, words := read(b, testenv.Data(b, "ud-en/en_ewt-ud-dev.conllu.gz")), 0
	for b.Loop() {
		for _, s := range sentences {
			words += len(tagger.Tag(formsOf(s.Words)))
		}
	}
	b.ReportMetric(float64(words)/b.Elapsed().Seconds(), "words/s")
}
