package learn

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

// The naive twin keeps dense weights and adds them all up after every example.
func TestPerceptronAgreesWithDenseAveraging(t *testing.T) {
	const features, classes, examples = 1500, 9, 400
	random := rand.New(rand.NewPCG(1, 2))
	var weights, sums [features][classes]int32
	trainer, scores := NewPerceptronTrainer(classes), make([]int32, classes)
	for range examples {
		active := random.Perm(features)[:random.IntN(2*lookupBatch)]
		truth, guess := random.IntN(classes), random.IntN(classes)
		var hashed []uint64
		want := make([]int32, classes)
		for _, feature := range active {
			hashed = append(hashed, Hash(1, uint64(feature)))
			for class, weight := range weights[feature] {
				want[class] += weight
			}
			weights[feature][truth]++
			weights[feature][guess]--
		}
		if trainer.Score(hashed, scores); !slices.Equal(scores, want) {
			t.Fatalf("scores in training are %v, want %v", scores, want)
		}
		trainer.Correct(hashed, truth, guess)
		trainer.Tick()
		for feature := range weights {
			for class, weight := range weights[feature] {
				sums[feature][class] += weight
			}
		}
	}
	for _, least := range []float64{0, 0.7001} {
		var w flat.Writer
		trainer.Compile(least).Encode(&w)
		r := flat.NewReader(w.Bytes())
		p := DecodePerceptron(r)
		if r.Err() != nil || p.Classes() != classes {
			t.Fatalf("decoded %d classes: %v", p.Classes(), r.Err())
		}
		for feature := range sums {
			p.Score([]uint64{Hash(1, uint64(feature)), Hash(2, uint64(feature))}, scores)
			for class, sum := range sums[feature] {
				want := float64(sum) / examples
				if math.Abs(want) < least {
					want = 0
				}
				if got := float64(scores[class]) / float64(p.Unit()); math.Abs(got-want) > 0.001 {
					t.Fatalf("feature %d weighs %g for class %d, want %g", feature, got, class, want)
				}
			}
		}
	}
}

func TestUntrainedPerceptronChoosesTheFirstClass(t *testing.T) {
	scores := []int32{1, 2}
	if NewPerceptronTrainer(2).Compile(0).Score([]uint64{0, HashText("word")}, scores); Best(scores) != 0 {
		t.Errorf("scores are %v", scores)
	}
}

func TestFirstUpdatesAreIgnored(t *testing.T) {
	trainer, scores := NewPerceptronTrainer(2), make([]int32, 2)
	trainer.IgnoreFirst(2, 100)
	feature := []uint64{HashText("word")}
	for _, want := range []int32{0, 0, 1, 2} {
		trainer.Update(feature, 1, 1)
		if trainer.Score(feature, scores); scores[1] != want {
			t.Fatalf("the weight is %d, want %d", scores[1], want)
		}
	}
}
