package lm

import (
	"bytes"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// pruned has no <unk>, and its longest n-grams lack contexts and suffixes.
const pruned = `A remark before the data.
\data\
ngram 1=5
ngram 2=2
ngram 3=1
ngram  4 = 1

\1-grams:
-99	<s>	-0.5
-0.9	</s>
-0.6	a	-0.25
-0.7	b	0.125
-0.8	c

\2-grams:
-0.3	<s> a	-0.1
-0.4 a b -0.2

\3-grams:
-0.2	b c a	-0.3

\4-grams:
-0.1	a b a c

\end\
`

func newVocabulary() *vocab.Vocabulary { return vocab.New(reservedNames()...) }

// checkARPA compares the model read from a file with a naive reading of it, on
// sentences pieced together from its n-grams.
func checkARPA(t *testing.T, text string, tolerance float64) {
	t.Helper()
	words := newVocabulary()
	n, err := ReadARPA(strings.NewReader(text), "test", words.Add)
	if err != nil {
		t.Fatal(err)
	}
	naive := naiveBackoff{phraseOf(Unknown): {missingUnknown}}
	order := 0
	for line := range strings.Lines(text) {
		if strings.Contains(line, "-grams:") {
			order++
		} else if fields := strings.Fields(line); order > 0 && len(fields) > order {
			var p phrase
			for _, word := range fields[1 : order+1] {
				p += phraseOf(words.Add(word))
			}
			probability, _ := strconv.ParseFloat(fields[0], 64)
			backoff, _ := strconv.ParseFloat(append(fields, "0")[order+1], 64)
			naive[p] = [2]float64{probability * math.Ln10, backoff * math.Ln10}
		}
	}
	random, phrases := rand.New(rand.NewPCG(9, 10)), slices.Sorted(maps.Keys(naive))
	sentences := make([][]uint32, 3000)
	for i := range sentences {
		for range 4 {
			for _, word := range phrases[random.IntN(len(phrases))] {
				if uint32(word) != Begin {
					sentences[i] = append(sentences[i], uint32(word))
				}
			}
		}
	}
	m := n.Compile()
	checkScores(t, m, sentences, tolerance, func(history []uint32, word uint32) float64 {
		return naive.score(history[max(0, len(history)-order+1):], word)
	})
	checkContextIsForgotten(t, m, sentences)
}

func TestPrunedARPA(t *testing.T) {
	checkARPA(t, pruned, tolerance)
	checkARPA(t, strings.ReplaceAll(pruned, "\n", "\r\n"), tolerance)
}

func TestARPAFromSRILM(t *testing.T) {
	checkARPA(t, strings.Join(testenv.Lines(t, "formats/moses/lexicalized-reordering/europarl.lm"), "\n"), tolerance)
}

func TestARPAWithExtremeWeights(t *testing.T) {
	// A back-off weight of 10^-20 forces a unit eight times the usual.
	checkARPA(t, strings.Join(testenv.Lines(t, "formats/arpa/moses-test.arpa"), "\n"), 4*tolerance)
}

func TestARPARoundTrip(t *testing.T) {
	forRandomModels(t, func(c trial) {
		n := estimate(t, c.sentences, c.words, c.options)
		var text bytes.Buffer
		if err := n.WriteARPA(&text, func(id uint32) string { return strconv.Itoa(int(id)) }); err != nil {
			t.Fatal(err)
		}
		read, err := ReadARPA(&text, "test", func(word string) uint32 {
			id, _ := strconv.Atoi(word)
			return uint32(id)
		})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(read.sizes(), n.sizes()) {
			t.Fatalf("wrote %v n-grams and read %v", n.sizes(), read.sizes())
		}
		checkScores(t, read.Compile(), randomSentences(c.random, 30, c.words), tolerance, func(history []uint32, word uint32) float64 {
			state := stateAfter(c.model, State{}, history)
			return float64(c.model.Score(&state, word, new(State)))
		})
	})
}

func TestWordsWithoutIDsAreLeftOut(t *testing.T) {
	ids := map[string]uint32{"a": 3, "b": 9}
	n, err := ReadARPA(strings.NewReader(pruned), "test", func(word string) uint32 { return ids[word] })
	if err != nil {
		t.Fatal(err)
	}
	if got, want := n.sizes(), []int{5, 2, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("%v n-grams, want %v", got, want)
	}
}

func TestReadARPAErrors(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`\data\`, "", `x.arpa:25: no \data\ line`},
		{"ngram 2=2", "ngram 2=two", `x.arpa:4: expected "ngram 2="`},
		{"4 = 1", "4=1\nngram 5=0\nngram 6=0", "x.arpa:8: the model has 6-grams"},
		{"ngram 2=2", "ngram 2=3", "x.arpa:19: the header promises 3 2-grams, but there are 2"},
		{`\3-grams:`, `\4-grams:`, `x.arpa:19: expected \3-grams:`},
		{"-0.8\tc", "-0.8\tb", `x.arpa:13: the word "b" is listed twice`},
		{"-0.8\tc", "-0.8\t<s>", `x.arpa:13: the word "<s>" is listed twice`},
		{"-0.8\tc", "-0.8\tA", `x.arpa:13: the word "A" cannot be told apart`},
		{"-0.8", "NaN", "x.arpa:13: expected a logarithm"},
		{"-0.8", "0.8", "x.arpa:13: the log probability 0.8 is above zero"},
		{"a b -0.2", "<s> a", `x.arpa:17: the n-gram "<s> a" is listed twice`},
		{"a b -0.2", "a", "x.arpa:17: expected a probability, a 2-gram"},
		{"b c a", "b d a", `x.arpa:20: the word "d" is not among the 1-grams`},
		{`\end\`, "", `x.arpa:25: the file ends before \end\`},
		{"remark", strings.Repeat("x", longestLine), "x.arpa:1: the line is over a megabyte long"},
	} {
		words := newVocabulary()
		text := strings.Replace(pruned, c.old, c.new, 1)
		_, err := ReadARPA(strings.NewReader(text), "x.arpa", func(word string) uint32 { return words.Add(strings.ToLower(word)) })
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestWriteARPARefusesAmbiguousWords(t *testing.T) {
	n := estimate(t, [][]uint32{{3}}, 4, Options{})
	for _, word := range []string{"", "two words", "<s>"} {
		var text bytes.Buffer
		if err := n.WriteARPA(&text, func(uint32) string { return word }); err == nil || text.Len() > 0 {
			t.Errorf("%q: error %v after %d bytes", word, err, text.Len())
		}
	}
}

func FuzzReadARPA(f *testing.F) {
	f.Add(pruned)
	f.Add("\\data\\\nngram 1=1\n\\1-grams:\n-inf <unk> 100\n\\end\\")
	f.Fuzz(func(t *testing.T, text string) {
		words := newVocabulary()
		n, err := ReadARPA(strings.NewReader(text), "fuzz", words.Add)
		if err != nil {
			return
		}
		m, sentence := n.Compile(), []uint32{3, 4, 3, 5, 4, 5, 3, 0, 99}
		if score := float64(m.Sentence(sentence)); math.IsNaN(score) || math.IsInf(score, 0) {
			t.Errorf("a sentence scores %v", score)
		}
		checkContextIsForgotten(t, m, [][]uint32{sentence})
		if err := n.WriteARPA(io.Discard, words.Word); err != nil {
			t.Error(err)
		}
	})
}
