package similarity

import (
	"context"
	"math"

	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Model predicts each character from the four before it.
type Model struct {
	alphabet map[rune]uint32 // a missing character gets 0, which is lm.Unknown
	grams    *lm.Model
}

// Learn returns the model of some lines.
func Learn(ctx context.Context, lines []string) (*Model, error) {
	const firstID = int(lm.End) + 1
	m := &Model{alphabet: map[rune]uint32{}}
	sentences := make([][]uint32, len(lines))
	for i, line := range lines {
		text := characters(line)
		for _, r := range text {
			if m.alphabet[r] == lm.Unknown {
				m.alphabet[r] = uint32(firstID + len(m.alphabet))
			}
		}
		sentences[i] = m.ids(text)
	}
	grams, err := lm.Estimate(ctx, sentences, firstID+len(m.alphabet), lm.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	m.grams = grams.Compile()
	return m, nil
}

// characters sees to it that texts are compared, and not the ways they were typed.
func characters(line string) []rune { return []rune(corpus.Tidy(line)) }

func (m *Model) ids(line []rune) []uint32 {
	ids := make([]uint32, len(line))
	for i, r := range line {
		ids[i] = m.alphabet[r]
	}
	return ids
}

func (m *Model) bits(line []rune) float64 { return -float64(m.grams.Sentence(m.ids(line))) / math.Ln2 }

// Perplexity returns among how many characters the model has to choose, on average, in some lines.
func (m *Model) Perplexity(lines []string) float64 {
	bits, count := 0.0, 0
	for _, line := range lines {
		text := characters(line)
		bits, count = bits+m.bits(text), count+len(text)+1
	}
	return numeric.Exp(bits * math.Ln2 / float64(max(1, count)))
}

func size(lines []string) (bytes int) {
	for _, line := range lines {
		bytes += len(line) + 1
	}
	return bytes
}

// sample returns lines at even steps that come to about so many bytes, or all if they have fewer.
func sample(lines []string, bytes int) []string {
	total := size(lines)
	if total <= bytes {
		return lines
	}
	taken := make([]string, max(1, int64(len(lines))*int64(bytes)/int64(total)))
	for i := range taken {
		taken[i] = lines[int64(i)*int64(len(lines))/int64(len(taken))]
	}
	return taken
}
