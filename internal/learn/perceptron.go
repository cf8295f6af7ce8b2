package learn

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/flat"
)

// MostPerceptronClasses bounds the classes of a Perceptron, which stores them in 16 bits.
const MostPerceptronClasses = 1<<16 - 1

// A Perceptron is a linear classifier over hashed features (see Hash), made by
// a PerceptronTrainer. A feature has weights only for the classes that it was
// corrected for. Scores are whole numbers, and so the same on any processor.
// It is safe for concurrent use.
type Perceptron struct {
	header  perceptronHeader
	slots   []featureSlot // open addressing, never full
	spilled []classWeight
}

type perceptronHeader struct {
	Classes uint32
	Unit    float32
}

// A featureSlot holds up to three weights itself, so that most features cost one
// cache miss. With more, it holds spillMark and their bounds in spilled.
type featureSlot struct {
	check   uint32 // zero in an empty slot
	weights [3]classWeight
}

// A classWeight has a class in its low half and a signed weight in its high half.
type classWeight uint32

const spillMark classWeight = MostPerceptronClasses

func (w classWeight) class() uint16 { return uint16(w) }
func (w classWeight) weight() int32 { return int32(w) >> 16 }

// lookupBatch is how many slots are fetched before any is examined, so that the
// processor waits for their cache misses together.
const lookupBatch = 32

// Hash extends a feature by a value. A feature starts as the number of its
// template: Hash(Hash(7, word), tag). The order of values matters.
func Hash(feature, value uint64) uint64 {
	high, low := bits.Mul64(feature^0x9e3779b97f4a7c15, value^0xd6e8feb86659fd93)
	return high ^ low
}

// HashText returns a value for Hash that stands for a string (FNV-1a).
func HashText(text string) uint64 {
	hash := uint64(0xcbf29ce484222325)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * 0x100000001b3
	}
	return hash
}

// homeOf returns the slot at which the search for a feature starts.
func homeOf(feature uint64, slots int) int {
	home, _ := bits.Mul64(feature*0x9e3779b97f4a7c15, uint64(slots))
	return int(home)
}

func checkOf(feature uint64) uint32 { return max(uint32(feature)^uint32(feature>>32), 1) }

// Classes returns the number of classes.
func (p *Perceptron) Classes() int { return int(p.header.Classes) }

// Unit returns the score that stands for an averaged weight of one.
func (p *Perceptron) Unit() float32 { return p.header.Unit }

// Score sets the score of each class. Scores must have Classes elements.
func (p *Perceptron) Score(features []uint64, scores []int32) {
	clear(scores)
	var checks [lookupBatch]uint32
	for len(features) > 0 {
		batch := features[:min(len(features), lookupBatch)]
		features = features[len(batch):]
		for i, feature := range batch {
			checks[i] = p.slots[homeOf(feature, len(p.slots))].check
		}
		for i, feature := range batch {
			if checks[i] == 0 {
				continue
			}
			for _, w := range p.weightsOf(feature) {
				if class := int(w.class()); class < len(scores) {
					scores[class] += w.weight()
				}
			}
		}
	}
}

func (p *Perceptron) weightsOf(feature uint64) []classWeight {
	check, at := checkOf(feature), homeOf(feature, len(p.slots))
	for range p.slots {
		slot := &p.slots[at]
		switch {
		case slot.check == 0:
			return nil
		case slot.check != check:
			if at++; at == len(p.slots) {
				at = 0
			}
		case slot.weights[0] != spillMark:
			return slot.weights[:]
		case slot.weights[1] <= slot.weights[2] && uint64(slot.weights[2]) <= uint64(len(p.spilled)):
			return p.spilled[slot.weights[1]:slot.weights[2]]
		default:
			return nil // damaged; checking here keeps loading free
		}
	}
	return nil
}

// Best returns the class with the highest score, the first of equals.
func Best(scores []int32) int {
	best := 0
	for class, score := range scores {
		if score > scores[best] {
			best = class
		}
	}
	return best
}

// Encode appends the classifier to w.
func (p *Perceptron) Encode(w *flat.Writer) {
	flat.PutValue(w, p.header)
	flat.Put(w, p.slots)
	flat.Put(w, p.spilled)
}

// DecodePerceptron reads what Encode wrote, without copying. The caller checks r.Err.
func DecodePerceptron(r *flat.Reader) *Perceptron {
	p := &Perceptron{
		header:  flat.GetValue[perceptronHeader](r),
		slots:   flat.Get[featureSlot](r),
		spilled: flat.Get[classWeight](r),
	}
	r.Require(len(p.slots) > 0 && p.header.Classes <= MostPerceptronClasses)
	return p
}
