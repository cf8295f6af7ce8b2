package lm

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// europarl returns the English training and development texts, roughly tokenised.
func europarl(b *testing.B) (train, dev [][]uint32, words int) {
	b.Helper()
	vocabulary, token := newVocabulary(), regexp.MustCompile(`[\pL\pN]+|\S`)
	read := func(name string) (sentences [][]uint32) {
		for _, line := range testenv.Lines(b, "europarl-de-en/"+name) {
			var sentence []uint32
			for _, word := range token.FindAllString(strings.ToLower(line), -1) {
				sentence = append(sentence, vocabulary.Add(word))
			}
			sentences = append(sentences, sentence)
		}
		return sentences
	}
	train, dev = read("train.en.gz"), read("dev.en.gz")
	return train, dev, vocabulary.Len()
}

func BenchmarkEstimateAndCompile(b *testing.B) {
	train, dev, words := europarl(b)
	for _, c := range []struct {
		name      string
		pruneFrom int
	}{{"full", 0}, {"pruned from 4", 4}, {"pruned from 3", 3}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			var m *Model
			for b.Loop() {
				m = estimate(b, train, words, Options{PruneFrom: c.pruneFrom}).Compile()
			}
			var sum, tokens float64
			for _, sentence := range dev {
				sum += float64(m.Sentence(sentence))
				tokens += float64(len(sentence) + 1)
			}
			b.ReportMetric(math.Exp(-sum/tokens), "perplexity")
			b.ReportMetric(float64(len(encode(m)))/1e6, "model-MB")
		})
	}
}

type query struct {
	state State
	word  uint32
}

func BenchmarkScore(b *testing.B) {
	train, dev, words := europarl(b)
	m := estimate(b, train, words, Options{}).Compile()
	// Fluent queries follow unseen text. Shuffled ones join contexts to words at
	// random, as a decoder mostly does, and are too many to stay in the cache.
	fluent, shuffled := queries(m, dev), queries(m, train)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) {
		shuffled[i].word, shuffled[j].word = shuffled[j].word, shuffled[i].word
	})
	for _, c := range []struct {
		name    string
		queries []query
		ahead   int
	}{
		{"fluent", fluent, 0},
		{"fluent prefetched", fluent, 8},
		{"shuffled", shuffled, 0},
		{"shuffled prefetched", shuffled, 8},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			var out State
			for i := 0; b.Loop(); i++ {
				if i+c.ahead == len(c.queries) {
					i = 0
				}
				if c.ahead > 0 {
					m.Prefetch(&c.queries[i+c.ahead].state, c.queries[i+c.ahead].word)
				}
				m.Score(&c.queries[i].state, c.queries[i].word, &out)
			}
		})
	}
}

func queries(m *Model, sentences [][]uint32) (all []query) {
	for _, sentence := range sentences {
		state := m.Start()
		for _, word := range append(slices.Clone(sentence), End) {
			all = append(all, query{state, word})
			state = stateAfter(m, state, []uint32{word})
		}
	}
	return all
}
