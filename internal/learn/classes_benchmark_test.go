package learn

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// readCorpus returns the training and development texts of one side of a corpus,
// roughly tokenised, and the number of words in the first.
func readCorpus(t testing.TB, corpus, language string) (train, dev [][]uint32, words int) {
	t.Helper()
	vocabulary, token := vocab.New("<unk>", "<s>", "</s>"), regexp.MustCompile(`[\pL\pN]+|\S`)
	read := func(part string) (sentences [][]uint32) {
		for _, line := range testenv.Lines(t, corpus+"/"+part+"."+language+".gz") {
			var sentence []uint32
			for _, word := range token.FindAllString(strings.ToLower(line), -1) {
				sentence = append(sentence, vocabulary.Add(word))
			}
			sentences = append(sentences, sentence)
		}
		return sentences
	}
	train = read("train")
	words = vocabulary.Len()
	return train, read("dev"), words
}

// classPerplexity is that of the known words of dev under a 5-gram model of
// classes times the share of each word in its class.
func classPerplexity(t testing.TB, train, dev [][]uint32, class []uint16, classes int) float64 {
	t.Helper()
	frequencies, sizes := make([]float64, len(class)), make([]float64, classes)
	classed := make([][]uint32, len(train))
	for i, sentence := range train {
		for _, word := range sentence {
			classed[i] = append(classed[i], uint32(class[word]))
			frequencies[word]++
			sizes[class[word]]++
		}
	}
	grams, err := lm.Estimate(t.Context(), classed, classes, lm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	model := grams.Compile()
	var sum, tokens float64
	for _, sentence := range dev {
		state := model.Start()
		for _, word := range sentence {
			in := state
			if state = (lm.State{}); int(word) < len(class) {
				sum += float64(model.Score(&in, uint32(class[word]), &state)) + math.Log(frequencies[word]/sizes[class[word]])
				tokens++
			}
		}
		sum += float64(model.Score(&state, lm.End, new(lm.State)))
		tokens++
	}
	return math.Exp(-sum / tokens)
}

func BenchmarkWordClasses(b *testing.B) {
	const classes = 200
	train, dev, words := readCorpus(b, "europarl-de-en", "en")
	b.ReportAllocs()
	var class []uint16
	for b.Loop() {
		class = wordClasses(b, train, words, classes)
	}
	b.ReportMetric(classPerplexity(b, train, dev, class, classes), "perplexity")
}

func wordClasses(t testing.TB, sentences [][]uint32, words, classes int) []uint16 {
	t.Helper()
	class, err := WordClasses(t.Context(), sentences, words, classes)
	if err != nil {
		t.Fatal(err)
	}
	return class
}
