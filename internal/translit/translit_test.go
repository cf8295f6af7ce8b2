package translit

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func randomWord(random *rand.Rand, alphabet string) (word string) {
	letters := []rune(alphabet)
	for range 4 + random.IntN(4) {
		word += string(letters[random.IntN(len(letters))])
	}
	return word
}

// samples returns pairs that are spelled, pairs that are unrelated, and pairs that keep their script.
func samples(spelled, unrelated, kept int) (pairs []Pair) {
	random := rand.New(rand.NewPCG(1, 2))
	latin := strings.NewReplacer("а", "a", "о", "o", "и", "i", "м", "m", "ш", "sh", "р", "r", "т", "t", "к", "k", "н", "n", "ь", "")
	for i := range spelled + unrelated + kept {
		word := randomWord(random, "аоимшрткнь")
		switch {
		case i < spelled:
			pairs = append(pairs, Pair{word, latin.Replace(word), true})
		case i < spelled+unrelated:
			pairs = append(pairs, Pair{word, randomWord(random, "aoimshrtkn"), i%4 == 0})
		default:
			pairs = append(pairs, Pair{word, word, true})
		}
	}
	return pairs
}

func TestNamesAreMinedFromAmongTranslations(t *testing.T) {
	m, err := Learn(t.Context(), samples(100, 300, 0), ScriptOf(vocab.New("word")))
	if m == nil {
		t.Fatalf("nothing was learned: %v", err)
	}
	var w flat.Writer
	m.Encode(&w)
	m = Decode(flat.NewReader(w.Bytes()))
	for word, want := range map[string]string{"маша": "masha", "антон": "anton", "masha": "", "маша1": "", "юра": "", "": ""} {
		if got, ok := m.Spell(word); got != want || ok != (want != "") {
			t.Errorf("%q is spelled %q, want %q", word, got, want)
		}
	}
}

func TestTooLittleTeachesNothing(t *testing.T) {
	for name, pairs := range map[string][]Pair{
		"none": nil, "few": samples(10, 0, 0), "unrelated": samples(0, 400, 0), "mostly kept": samples(100, 0, 200),
	} {
		if m, err := Learn(t.Context(), pairs, ScriptOf(vocab.New("word"))); m != nil || err != nil {
			t.Errorf("%s: got a model, or %v", name, err)
		}
	}
	if isSpelled("東京") {
		t.Error("ideographs count as letters")
	}
}

func TestTheLatticeSumsOverEveryCut(t *testing.T) {
	random, units, pairs := rand.New(rand.NewPCG(3, 4)), vocab.New(), samples(10, 10, 0)
	lattices := newLattices(pairs, units)
	probabilities := make([]float64, units.Len())
	for i := range probabilities {
		probabilities[i] = random.Float64()
	}
	var naive func(source, target []rune) float64
	naive = func(source, target []rune) (sum float64) {
		if len(source) == 0 {
			return float64(max(0, 1-len(target)))
		}
		for width := range min(widths, len(target)+1) {
			unit, _ := units.ID(string(source[0]) + string(target[:width]))
			sum += probabilities[unit] * naive(source[1:], target[width:])
		}
		return sum
	}
	for i, p := range pairs {
		reached := lattices[i].forward(probabilities)
		if got, want := reached[len(reached)-1], naive([]rune(p.Source), []rune(p.Target)); math.Abs(got-want) > 1e-9*want {
			t.Errorf("%v: got %v, want %v", p, got, want)
		}
	}
}
