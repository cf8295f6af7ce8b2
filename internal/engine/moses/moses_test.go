package moses

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// The French-English model of Moses' regression tests comes with Moses' own results.
func TestScoresAtLeastAsWellAsMoses(t *testing.T) {
	const folder = "formats/moses/lexicalized-reordering/"
	m, err := Load(t.Context(), testenv.Data(t, folder+"moses.ini"), nil)
	if err != nil {
		t.Fatal(err)
	}
	limits := decoder.Limits{Pops: 256, Stack: 64, Beam: 9} // those of normal effort
	limits.Distortion, limits.Options = m.Limits()
	d := m.NewDecoder(limits)
	results, sentences := testenv.Lines(t, folder+"results.txt"), testenv.Lines(t, folder+"to-translate.txt")
	for i, sentence := range sentences {
		_, translation, _ := strings.Cut(results[i], "=")
		_, field, _ := strings.Cut(results[len(sentences)+i], "= ")
		want, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		got := d.Translate(sentence, 1)[0]
		same := slices.Equal(strings.Fields(got.Text), strings.Fields(translation))
		t.Logf("sentence %d: %.3f, Moses %.3f, same words: %v", i+1, got.Score, want, same)
		const rounding = 0.03 // the language model's scores are quantised
		if float64(got.Score) < want-rounding || same && float64(got.Score) > want+rounding {
			t.Errorf("sentence %d scores %.3f, and Moses' %.3f", i+1, got.Score, want)
		}
		sum := 0.0
		for j, slot := range m.slots {
			sum += float64(got.Features[j] * slot.sign * m.weights[slot.place])
		}
		if math.Abs(sum-float64(got.Score)) > rounding {
			t.Errorf("sentence %d scores %.3f, and its features %.3f", i+1, got.Score, sum)
		}
	}
}
