package bitext

import (
	"hash/crc32"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// halvingPoints is the penalty that makes an example count half. Translators give one or
// two points to break ties, and twenty or thirty to what they distrust.
const halvingPoints = 10

// A penalty is what an origin's pairs lose.
type penalty struct {
	share  float32 // of a perfect match
	factor float32 // on their weight
}

// OriginKey returns what Facts have for the origin with a name.
func OriginKey(name string) uint32 { return crc32.ChecksumIEEE([]byte(name)) }

// Penalise takes points off the origins with the given names. The corpus must not be in use.
func (c *Corpus) Penalise(points map[string]int) {
	const ln2 = 0.6931471805599453
	c.penalties = make(map[uint32]penalty, len(points))
	for name, n := range points {
		// Should two names share a key, the result must not depend on the order of the map.
		if key, share := OriginKey(name), float32(n)/100; share > c.penalties[key].share {
			c.penalties[key] = penalty{share, float32(numeric.Exp(-ln2 / halvingPoints * float64(n)))}
		}
	}
}

// Weight returns how much a pair counts.
func (c *Corpus) Weight(facts *Facts) float32 {
	if len(c.penalties) > 0 {
		if p, ok := c.penalties[facts.Origin]; ok {
			return facts.Weight * p.factor
		}
	}
	return facts.Weight
}

// Penalty returns what is taken off the similarity, from 0 to 1, of the pair at a place.
func (c *Corpus) Penalty(at Place) float32 {
	if len(c.penalties) == 0 {
		return 0
	}
	return c.penalties[c.Facts(at).Origin].share
}
