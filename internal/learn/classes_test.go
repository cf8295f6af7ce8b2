package learn

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/lm"
)

// naiveLikelihood is the log probability of a text under the class bigram model made from it.
func naiveLikelihood(sentences [][]uint32, class []uint16) float64 {
	frequencies, sizes, pairs := map[uint32]float64{}, map[uint16]float64{}, map[[2]uint16]float64{}
	var bigrams [][2]uint32
	for _, sentence := range sentences {
		// The end of a sentence is followed by the start of the next.
		text := slices.Concat([]uint32{end, begin}, sentence, []uint32{end})
		for i, word := range text[1:] {
			bigrams = append(bigrams, [2]uint32{text[i], word})
			frequencies[word]++
			sizes[class[word]]++
			pairs[[2]uint16{class[text[i]], class[word]}]++
		}
	}
	var sum float64
	for _, b := range bigrams {
		first, second := class[b[0]], class[b[1]]
		sum += math.Log(pairs[[2]uint16{first, second}] / sizes[first] * frequencies[b[1]] / sizes[second])
	}
	return sum
}

func TestExchangeMakesTheBestMove(t *testing.T) {
	const words, classes = 15, 7
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		sentences := make([][]uint32, 1+random.IntN(40))
		for i := range sentences {
			for range random.IntN(8) {
				word := uint32(random.IntN(1 + random.IntN(words)))
				if word == begin || word == end {
					word += 2
				}
				sentences[i] = append(sentences[i], word)
			}
		}
		class := []uint16{unknown, begin, end}
		for len(class) < words {
			class = append(class, uint16(reserved+random.IntN(classes-reserved)))
		}
		text, err := newBigrams(sentences, words)
		if err != nil {
			t.Fatal(err)
		}
		e := newExchange(text, class, classes)
		for _, word := range slices.Repeat(text.byFrequency(), 2) {
			if _, err := e.pass(t.Context(), []uint32{word}); err != nil {
				t.Fatal(err)
			}
			chosen, other := naiveLikelihood(sentences, class), slices.Clone(class)
			for other[word] = reserved; other[word] < classes; other[word]++ {
				if likelihood := naiveLikelihood(sentences, other); likelihood > chosen+1e-4 {
					t.Fatalf("word %d went to class %d (%v), but %d is better (%v)", word, class[word], chosen, other[word], likelihood)
				}
			}
		}
	}
}

func TestWordClassesFindPartsOfSpeech(t *testing.T) {
	// Each sentence has one word of each part, in order. The last id is never used.
	const parts, perPart = 4, 30
	const words = reserved + parts*perPart + 1
	random := rand.New(rand.NewPCG(3, 4))
	sentences := make([][]uint32, 2000)
	for i := range sentences {
		for part := range parts {
			sentences[i] = append(sentences[i], uint32(reserved+part*perPart+random.IntN(1+random.IntN(perPart))))
		}
	}
	class := wordClasses(t, sentences, words, reserved+parts)
	for _, sentence := range sentences {
		for part, word := range sentence {
			if class[word] < reserved || class[word] != class[sentences[0][part]] || class[word] == class[sentence[(part+1)%parts]] {
				t.Fatalf("word %d is misplaced in %v", word, class)
			}
		}
	}
	for _, word := range []uint32{lm.Unknown, lm.Begin, lm.End} {
		if uint32(class[word]) != word {
			t.Errorf("reserved word %d has class %d", word, class[word])
		}
	}
	if class[words-1] != unknown {
		t.Errorf("an unseen word has class %d", class[words-1])
	}
	if !slices.Equal(class, wordClasses(t, sentences, words, reserved+parts)) {
		t.Error("a second run gives other classes")
	}
}

func TestWordClassesOfTinyTexts(t *testing.T) {
	if got, want := wordClasses(t, nil, 0, 200), []uint16{0, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("no text gives %v, want %v", got, want)
	}
	if got, want := wordClasses(t, [][]uint32{{}, {4, 3, 4}}, 5, 200), []uint16{0, 1, 2, 4, 3}; !slices.Equal(got, want) {
		t.Errorf("two words give %v, want %v", got, want)
	}
}

func TestWordClassesRejectBadInput(t *testing.T) {
	for _, c := range []struct {
		word    uint32
		classes int
		want    string
	}{
		{3, reserved, "3 were asked for"},
		{3, mostClasses + 1, "2049 were asked for"},
		{5, 10, "sentence 1 has word id 5"},
		{begin, 10, "sentence 1 has word id 1"},
	} {
		if _, err := WordClasses(t.Context(), [][]uint32{{c.word}}, 5, c.classes); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := WordClasses(ctx, [][]uint32{{3, 4}}, 5, 4); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestEntropyAgreesWithLibraryLogarithm(t *testing.T) {
	table := newEntropyTable()
	for n := 1.0; n < math.MaxInt32; n = math.Ceil(n * 1.01) {
		got, want := float64(table.of(uint32(n))), n*math.Log(n)*entropyUnits
		if math.Abs(got-want) > 1+want*1e-13 {
			t.Fatalf("%v gives %v, want %v", n, got, want)
		}
	}
}
