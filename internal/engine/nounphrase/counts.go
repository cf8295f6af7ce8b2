package nounphrase

import (
	"fmt"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// The settings of the thesis's section 4.2.3.
const (
	longestGram = 7
	often       = 10
)

// countFeatures names what a counter appends. Each test has a feature for passing and one for
// failing, since a candidate that is too short does neither.
func countFeatures() []string {
	names := []string{"WholeSeen"}
	for n := 2; n <= longestGram; n++ {
		for _, test := range []string{"AllSeen", "SomeUnseen", "AllCommon", "SomeRare"} {
			names = append(names, fmt.Sprint(test, n))
		}
	}
	return names
}

// A counter looks up the n-grams of one list's candidates, which share most of them.
type counter struct {
	count func(words []uint32) int
	known numeric.Index
}

func (c *counter) of(words []uint32) int32 {
	hash := numeric.HashWords(words)
	count, ok := c.known.Get(hash)
	if !ok {
		count, _ = c.known.Intern(hash, int32(min(c.count(words), often)))
	}
	return count
}

func (c *counter) appendFeatures(features []float32, words []uint32) []float32 {
	whole := len(features)
	features = append(features, 0)
	rarest := int32(often)
	for n := 2; n <= longestGram; n++ {
		if n > len(words) {
			features = append(features, 0, 0, 0, 0)
			continue
		}
		// No n-gram is commoner than its parts, so once one is missing nothing need be asked.
		for start := 0; rarest > 0 && start+n <= len(words); start++ {
			rarest = min(rarest, c.of(words[start:start+n]))
		}
		for _, holds := range [...]bool{rarest > 0, rarest == 0, rarest >= often, rarest < often} {
			features = append(features, float32(numeric.OneIf(holds)))
		}
	}
	features[whole] = float32(numeric.OneIf(rarest > 0 && c.of(words) > 0))
	return features
}
