package decoder

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueAgreesWithSortingToABucket(t *testing.T) {
	const nat, floor = 0.5, -10
	random := rand.New(rand.NewPCG(13, 14))
	var q bucketQueue
	for range 20 {
		q.reset(0, nat)
		estimates := make([]float32, random.IntN(300))
		for i := range estimates {
			estimates[i] = -20 * random.Float32()
			q.push(cell{edge: int32(i)}, estimates[i])
		}
		for _, want := range slices.Backward(slices.Sorted(slices.Values(estimates))) {
			c, ok := q.pop(floor)
			if !ok && want < floor {
				break
			}
			if got := estimates[c.edge]; !ok || max(got-want, want-got) > nat/bucketsPerNat || got < floor-nat/bucketsPerNat {
				t.Fatalf("popped %v, %v, want about %v", got, ok, want)
			}
		}
	}
}
