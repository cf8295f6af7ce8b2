package pairing

import "github.com/precedent-mt/precedent/internal/numeric"

// An entry says that a term brings its partner into a translation with some probability,
// over and above the chance that the partner is there anyway.
type entry struct {
	partner  term
	strength float64 // 0 if the term has no partner
}

const (
	// leastAssociation is the G² that makes a partner. Chance reaches it once in some
	// thousands of tries.
	leastAssociation = 13
	// twinStrength is what is expected of a term that both documents have, before
	// anything is counted; priorCount is how many occurrences that is worth.
	twinStrength = 0.6
	priorCount   = 2
	// The bounds on a strength: no word is always translated alike, and one that hardly
	// ever is would only cost time.
	mostStrength  = 0.95
	leastStrength = 0.1
	// mostTerms keeps out pairs so long that all their words would seem to belong together.
	mostTerms = 200
)

// A sample is the terms of the trusted pairs on one side.
type sample struct {
	pairs [][]term
	with  [][]int32 // the pairs that have each term
}

func takeSamples(both [2]*words, trusted []Bead) (samples [2]sample) {
	for side, w := range both {
		samples[side].with = make([][]int32, len(w.frequency))
	}
	for _, b := range trusted {
		if max(both[0].in(b.Source), both[1].in(b.Target)) > mostTerms {
			continue
		}
		for side, span := range [...]Span{b.Source, b.Target} {
			s, terms := &samples[side], both[side].union(span)
			for _, t := range terms {
				s.with[t] = append(s.with[t], int32(len(s.pairs)))
			}
			s.pairs = append(s.pairs, terms)
		}
	}
	return samples
}

// learnEntries finds each term's partner: the term that goes with it most surely, or else
// the same term in the other document.
func learnEntries(own, other *words, ownSample, otherSample sample) []entry {
	entries := make([]entry, len(own.frequency))
	together := make([]int, len(entries))
	var met []term
	for t, pairs := range ownSample.with {
		met = met[:0]
		for _, pair := range pairs {
			for _, u := range otherSample.pairs[pair] {
				if together[u]++; together[u] == 1 {
					met = append(met, u)
				}
			}
		}
		count := func(u term) contingency {
			return contingency{together[u], len(pairs), len(otherSample.with[u]), len(ownSample.pairs)}.lessOne()
		}
		if own.frequency[t] > 0 && other.frequency[t] > 0 {
			expected := twinStrength * min(float64(other.frequency[t])/float64(own.frequency[t]), 1)
			entries[t] = entry{term(t), count(term(t)).strength(expected)}
		} else if own.numerals[term(t)] { // it should have a twin, and the lack of one tells
			entries[t] = entry{term(t), twinStrength}
		}
		best := float64(leastAssociation)
		for _, u := range met {
			if association := count(u).association(); association > best {
				if best = association; u != term(t) {
					entries[t] = entry{u, count(u).strength(0)}
				} else {
					entries[t] = entry{u, count(u).strength(twinStrength)}
				}
			}
			together[u] = 0
		}
	}
	return entries
}

// A contingency counts the pairs with both of two terms, with each, and in all.
type contingency struct{ both, own, other, all int }

// lessOne leaves out one pair that has the term, and if possible its partner. The lexicon
// is used on the very pairs that it came from, and a wrong one must not vouch for itself.
func (c contingency) lessOne() contingency {
	if c.both == 0 {
		return contingency{0, max(c.own-1, 0), c.other, c.all}
	}
	return contingency{c.both - 1, c.own - 1, c.other - 1, c.all - 1}
}

// association returns G², or 0 unless the terms met twice and more often than by chance.
func (c contingency) association() float64 {
	if c.both < 2 || int64(c.both)*int64(c.all) <= int64(c.own)*int64(c.other) {
		return 0
	}
	cells := xLogX(c.both) + xLogX(c.own-c.both) + xLogX(c.other-c.both) + xLogX(c.all-c.own-c.other+c.both)
	margins := xLogX(c.own) + xLogX(c.all-c.own) + xLogX(c.other) + xLogX(c.all-c.other)
	return 2 * (cells - margins + xLogX(c.all))
}

func xLogX(n int) float64 {
	if n <= 1 {
		return 0
	}
	return float64(float64(n) * numeric.Log(float64(n)))
}

func (c contingency) strength(expected float64) float64 {
	chance := float64(c.other) / float64(c.all+1)
	beyondChance := (float64(c.both) - float64(float64(c.own)*chance)) / (1 - chance)
	strength := (beyondChance + float64(priorCount*expected)) / float64(c.own+priorCount)
	if strength < leastStrength {
		return 0
	}
	return min(strength, mostStrength)
}
