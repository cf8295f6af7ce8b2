package decoder

import (
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A choice is an option under the weights of the present search.
type choice struct {
	option   *Option
	phrase   *Phrase
	entering [Orientations]float32 // all that the option scores when entered so, but for the language models
	leaving  [Orientations]float32
	outlook  float32 // the language models' guess, and the best way to leave
}

// weighOptions fills d.choices with the best options of each span, and points the
// spans at them.
func (d *Decoder) weighOptions() {
	p := d.problem
	d.choices = d.choices[:0]
	d.spans = append(d.spans[:0], p.spans...)
	lastOrdered := int32(none)
	for start := range p.length {
		hasOrdered := false
		for end := start + 1; end <= min(p.length, start+p.longest); end++ {
			hasOrdered = hasOrdered || p.ordered[end-1]
			s := &d.spans[p.spanIndex(start, end)]
			if s.count == 0 {
				continue
			}
			d.chooseAmong(s, p.options[s.first:s.first+s.count])
			if s.needs = none; hasOrdered {
				s.needs = lastOrdered
			}
		}
		if p.ordered[start] {
			lastOrdered = int32(start)
		}
	}
}

func (d *Decoder) chooseAmong(s *span, options []Option) {
	d.ranked, d.weighed = d.ranked[:0], d.weighed[:0]
	for i := range options {
		c := d.weigh(&options[i])
		d.weighed = append(d.weighed, c)
		d.ranked = append(d.ranked, rank(c.estimate(), i))
	}
	slices.Sort(d.ranked)
	s.first, s.count = int32(len(d.choices)), int32(min(len(options), d.limits.Options))
	for _, r := range d.ranked[:s.count] {
		d.choices = append(d.choices, d.weighed[rankedIndex(r)])
	}
	s.estimate = d.choices[s.first].estimate()
}

func (d *Decoder) weigh(o *Option) choice {
	w := d.weights
	score := numeric.Dot(o.Scores[:], w[FirstScore:]) + numeric.Dot(o.Bonuses[:], w[FirstBonus:]) +
		float32(float32(o.Length+o.Beyond)*w[Words])
	c := choice{option: o, phrase: o.Phrase}
	for i := range Orientation(Orientations) {
		c.entering[i] = score + float32(o.Entering[i]*w[Entering+i])
		c.leaving[i] = o.Leaving[i] * w[Leaving+i]
		if i != Monotone {
			c.entering[i] += w[i.counter()]
		}
	}
	c.outlook = best(&c.leaving)
	for i := range d.model.Streams {
		c.outlook += float32(o.alone[i].from[0] * w[LanguageModel+i])
	}
	return c
}

// estimate is the most that the choice can be expected to add to a hypothesis.
func (c *choice) estimate() float32 { return best(&c.entering) + c.outlook }

func best(scores *[Orientations]float32) float32 {
	return higher(higher(scores[0], scores[1]), higher(scores[2], scores[3]))
}

// higher is max without the care for NaN and signed zero, which is slow.
func higher(a, b float32) float32 {
	if b > a {
		return b
	}
	return a
}

// rank packs a score and an index so that plain integers sort best first, and
// equal scores by index.
func rank(score float32, index int) uint64 {
	bits := math.Float32bits(score)
	if bits>>31 == 0 {
		bits ^= math.MaxInt32
	}
	return uint64(bits)<<32 | uint64(index)
}

func rankedIndex(r uint64) int32 { return int32(uint32(r)) }
