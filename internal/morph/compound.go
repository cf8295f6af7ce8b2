// Package morph relates words by their spelling: it splits compounds, and finds a
// known form of an unknown word. It learns from word counts alone, and knows no
// language by name.
package morph

import (
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// leastPart is the fewest letters in a part. The thesis has 3, and gets parts
	// such as "ion" that are words only by accident.
	leastPart = 4
	// leastCount is how often a part must occur on its own.
	leastCount = 3
	// wholeFrom is the count from which a word is left whole: its own translations
	// are then well known, and better than those of its parts.
	wholeFrom = 20
	// longestCompound bounds the work for one word, in bytes.
	longestCompound = 80
)

// joints are the letters that may stand between two parts.
var joints = [...]string{"", "s", "es", "n", "en"}

// A Splitter splits compounds by the frequency method of Koehn (2003, section
// 4.1.3): of all ways to cover a word with known words, it takes the one whose parts
// have the highest geometric mean count.
type Splitter struct {
	words  *vocab.Vocabulary
	counts []uint32
}

// NewSplitter learns from the number of times that each word occurs.
func NewSplitter(words *vocab.Vocabulary, counts []uint32) *Splitter {
	s := &Splitter{words: vocab.New()}
	for id, count := range counts {
		if word := words.Word(uint32(id)); count >= leastCount && utf8.RuneCountInString(word) >= leastPart && isLetters(word) {
			s.words.Add(word)
			s.counts = append(s.counts, count)
		}
	}
	return s
}

func isLetters(word string) bool {
	for _, r := range word {
		if !unicode.IsLetter(r) && !unicode.IsMark(r) {
			return false
		}
	}
	return true
}

func (s *Splitter) count(word string) uint32 {
	if id, ok := s.words.ID(word); ok {
		return s.counts[id]
	}
	return 0
}

// Split returns the parts of a word without their joints, or nil if it is best left whole.
func (s *Splitter) Split(word string) []string {
	if len(word) < 2*leastPart || len(word) > longestCompound || s.count(word) >= wholeFrom {
		return nil
	}
	search := splitSearch{Splitter: s, bestMean: numeric.Log(float64(max(1, s.count(word))))}
	search.cover(word, nil, 0)
	return search.best
}

type splitSearch struct {
	*Splitter
	best     []string
	bestMean float64
}

// mostParts keeps the exhaustive search small.
const mostParts = 4

// cover tries every way to go on from the parts so far, whose log counts add up to sum.
func (s *splitSearch) cover(rest string, parts []string, sum float64) {
	if count := s.count(rest); count > 0 && len(parts) > 0 {
		if mean := (sum + numeric.Log(float64(count))) / float64(len(parts)+1); mean > s.bestMean {
			s.best, s.bestMean = append(append([]string(nil), parts...), rest), mean
		}
	}
	if len(parts)+2 > mostParts {
		return
	}
	for end := leastPart; end <= len(rest)-leastPart; end++ {
		count := s.count(rest[:end])
		if count == 0 {
			continue
		}
		for _, joint := range joints {
			if next := end + len(joint); next < len(rest) && rest[end:next] == joint {
				s.cover(rest[next:], append(parts, rest[:end]), sum+numeric.Log(float64(count)))
			}
		}
	}
}

// Encode writes the splitter.
func (s *Splitter) Encode(w *flat.Writer) {
	s.words.Encode(w)
	flat.Put(w, s.counts)
}

// DecodeSplitter reads what Encode wrote.
func DecodeSplitter(r *flat.Reader) *Splitter {
	s := &Splitter{words: vocab.Decode(r), counts: flat.Get[uint32](r)}
	r.Require(s.words.Len() == len(s.counts))
	return s
}
