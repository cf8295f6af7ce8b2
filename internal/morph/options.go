package morph

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// An option is one way to cover a word with two or more known words.
type option struct {
	parts []string
	mean  float64 // of their log counts
}

// mostOptions bounds the work for a word such as "aaaaaaaaaaaa", where all is a word.
const mostOptions = 1000

// options returns the splitting options of Koehn (2003, section 4.1.2), those with the
// most parts first, and among those the commonest.
func (s *Splitter) options(word string) (options []option) {
	if len(word) > longestCompound {
		return nil
	}
	var cover func(rest string, parts []string, sum float64)
	cover = func(rest string, parts []string, sum float64) {
		if count := s.partCount(rest); count > 0 && len(parts) > 0 {
			options = append(options, option{append(slices.Clone(parts), rest), (sum + numeric.Log(float64(count))) / float64(len(parts)+1)})
		}
		for end := leastPart; end <= len(rest)-leastPart && len(parts)+2 <= mostParts && len(options) < mostOptions; end++ {
			count := s.partCount(rest[:end])
			for _, filler := range fillers {
				if count > 0 && strings.HasPrefix(rest[end:], filler) {
					cover(rest[end+len(filler):], append(parts, rest[:end]), sum+numeric.Log(float64(count)))
				}
			}
		}
	}
	cover(word, nil, 0)
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Or(len(b.parts)-len(a.parts), cmp.Compare(b.mean, a.mean)) })
	return options
}

// Eager returns a splitter that cuts every word into as many parts as it can.
func (s *Splitter) Eager() *Splitter {
	eager := *s
	eager.eager = true
	return &eager
}

// Limited returns a splitter that takes as parts only the words that it is allowed to.
func (s *Splitter) Limited(allowed func(word string) bool) *Splitter {
	limited := *s
	limited.barred = make([]bool, len(s.counts))
	for id := range limited.barred {
		limited.barred[id] = !allowed(s.words.Word(uint32(id)))
	}
	return &limited
}
