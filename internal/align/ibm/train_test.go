package ibm

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

// The words of the invented languages. Any other English word e means French word e.
const (
	mute     = 1 // English, and produces nothing
	double   = 2 // English, and produces French words 1 and 2
	particle = 3 // French, and comes from nothing
	plain    = 4 // the first of the others
)

func invented(n int) (pairs []Pair, truth []Alignment) {
	r := rand.New(rand.NewPCG(7, 7))
	for range n {
		var p Pair
		var a Alignment
		for i := range int16(3 + r.IntN(8)) {
			word := uint32(plain + r.IntN(60))
			switch r.IntN(12) {
			case 0:
				word = mute
			case 1:
				word = double
				p.French, a = append(p.French, 1, 2), append(a, i, i)
			case 2:
				p.French, a = append(p.French, word, particle), append(a, i, Empty)
			default:
				p.French, a = append(p.French, word), append(a, i)
			}
			p.English = append(p.English, word)
		}
		pairs, truth = append(pairs, p), append(truth, a)
	}
	return pairs, truth
}

func wrongShare(got, want []Alignment) float64 {
	var wrong, all float64
	for n := range got {
		for j := range got[n] {
			if all++; got[n][j] != want[n][j] {
				wrong++
			}
		}
	}
	return wrong / all
}

func encode(m interface{ Encode(*flat.Writer) }) []byte {
	var w flat.Writer
	m.Encode(&w)
	return w.Bytes()
}

func trainModel(t testing.TB, number int, pairs []Pair, threads int) (*Model, []Alignment) {
	t.Helper()
	m, alignments, err := TrainModel(t.Context(), number, pairs, Options{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	return m, alignments
}

// storedModel4 returns a model that has been encoded and decoded.
func storedModel4(t *testing.T, pairs []Pair) *Model4 {
	t.Helper()
	trained, err := Train(t.Context(), pairs, Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := flat.NewReader(encode(trained))
	m := Decode(r)
	if r.Err() != nil || !r.Done() {
		t.Fatalf("decoding: %v", r.Err())
	}
	return m
}

func TestEachModelAlignsOldAndNewPairs(t *testing.T) {
	pairs, truth := invented(700)
	for number, most := range map[int]float64{1: 0.15, 2: 0.08, 3: 0.05, 4: 0.03} {
		trained, old := trainModel(t, number, pairs[:600], 1)
		r := flat.NewReader(encode(trained))
		m := DecodeModel(r)
		if r.Err() != nil {
			t.Fatal(r.Err())
		}
		var fresh []Alignment
		for _, p := range pairs[600:] {
			fresh = append(fresh, m.Align(p))
		}
		if a, b := wrongShare(old, truth), wrongShare(fresh, truth[600:]); !(max(a, b) <= most) {
			t.Errorf("Model %d has %.3f of the old links wrong and %.3f of the new", number, a, b)
		}
	}
}

func TestModel4LearnsTheStory(t *testing.T) {
	pairs, _ := invented(1000)
	m := storedModel4(t, pairs)
	for name, p := range map[string]float32{
		"a translation":        m.Translation(plain, plain),
		"the particle":         m.EmptyTranslation(particle),
		"fertility 0":          m.Fertility(mute, 0),
		"fertility 1":          m.Fertility(plain, 1),
		"fertility 2":          m.Fertility(double, 2),
		"a head's next place":  m.HeadDistortion(1, StartClass, m.FrenchClass(plain)),
		"a tail's next place":  m.TailDistortion(1, m.FrenchClass(2)),
		"the likeliest source": m.Sources(plain)[0].Probability,
	} {
		if p := math.Exp(float64(p)); p < 0.7 || p > 1 {
			t.Errorf("%s has probability %.3f", name, p)
		}
	}
	if source, infertile := m.Sources(2)[0].English, m.Infertile()[0]; source != double || infertile != mute {
		t.Errorf("word 2 comes from %d, and %d is the least fertile", source, infertile)
	}
}

func TestOddInputHasFiniteScores(t *testing.T) {
	pairs, _ := invented(50)
	longest := slices.Repeat([]uint32{plain}, MaxWords)
	odd := []Pair{{longest[:1], longest}, {longest, longest[:1]}, {longest[:40], longest[:40]}}
	unusable := []Pair{{}, {English: longest}, {append(longest, 1), longest}}
	unknown := []uint32{0, 999, math.MaxUint32}
	for _, m := range []*Model4{storedModel4(t, nil), storedModel4(t, slices.Concat(pairs, odd, unusable))} {
		for _, p := range append(odd, Pair{unknown, unknown}) {
			for _, a := range []Alignment{m.Align(p), make(Alignment, len(p.French)), slices.Repeat(Alignment{Empty}, len(p.French))} {
				if score := m.Score(p, a); len(a) != len(p.French) || !(-1e6 < score && score < 0) {
					t.Errorf("%d and %d words: %d links score %v", len(p.English), len(p.French), len(a), score)
				}
			}
		}
		for k, word := range unknown {
			if len(m.Sources(word)) > 0 || m.Align(unusable[k]) != nil {
				t.Errorf("word %d has sources, or pair %d an alignment", word, k)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	pairs, _ := invented(600)
	wantModel, want := trainModel(t, 4, pairs, 1)
	if m, got := trainModel(t, 4, pairs, 4); !reflect.DeepEqual(got, want) || !bytes.Equal(encode(m), encode(wantModel)) {
		t.Error("four threads differ from one")
	}
}

func TestErrors(t *testing.T) {
	pairs, _ := invented(10)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Train(ctx, pairs, Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if _, err := Train(t.Context(), []Pair{{[]uint32{1}, []uint32{0}}}, Options{}); err == nil {
		t.Error("word 0 was accepted")
	}
	if _, _, err := TrainModel(t.Context(), 5, pairs, Options{}); err == nil {
		t.Error("Model 5 was accepted")
	}
	data := encode(storedModel4(t, pairs))
	for _, n := range []int{0, 16, len(data) / 2, len(data) - 8} {
		r := flat.NewReader(data[:n])
		if Decode(r); r.Err() == nil {
			t.Errorf("%d of %d bytes were accepted", n, len(data))
		}
	}
}

// naiveModel1 is expectation maximisation as the textbook has it, over a map.
func naiveModel1(pairs []Pair) map[[2]uint32]float64 {
	var probabilities map[[2]uint32]float64
	probability := func(english, french uint32) float64 {
		if probabilities == nil {
			return 1
		}
		return probabilities[[2]uint32{english, french}]
	}
	for range exactPasses {
		counts, totals := map[[2]uint32]float64{}, map[uint32]float64{}
		for _, p := range pairs {
			givens := append([]uint32{0}, p.English...)
			for _, french := range p.French {
				sum := 0.0
				for _, english := range givens {
					sum += probability(english, french)
				}
				for _, english := range givens {
					counts[[2]uint32{english, french}] += probability(english, french) / sum
					totals[english] += probability(english, french) / sum
				}
			}
		}
		for words := range counts {
			counts[words] /= totals[words[0]]
		}
		probabilities = counts
	}
	return probabilities
}

func TestModel1AgreesWithTheTextbook(t *testing.T) {
	pairs := noise(2*chunkPairs, 6)
	m, _ := trainModel(t, 1, pairs, 2)
	for words, want := range naiveModel1(pairs) {
		if got := math.Exp(float64(m.lexicon.probability(words[0], words[1]))); math.Abs(got-want) > 1e-4 {
			t.Errorf("t(%d|%d) is %v, want %v", words[1], words[0], got, want)
		}
	}
}
