package morph

import (
	"slices"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// leastPart is the fewest letters in a part. So short a one is often a word only by
	// accident, like "ion", so it must occur shortCount times, and the compound never.
	leastPart  = 3
	shortCount = 10
	// leastCount is how often a part must occur on its own, unless the compound has
	// never been seen, when any split is better than none.
	leastCount = 3
	// wholeFrom is the count from which a word is left whole: its own translations
	// are then well known, and better than those of its parts.
	wholeFrom = 20
	// longestCompound bounds the work for one word, in bytes.
	longestCompound = 80
)

// At a joint some letters may be put in, as in Aktion-s-plan, or the first part may lose
// some, as in Schweige(n)-minute.
var (
	fillers = [...]string{"", "s", "es", "n", "en"}
	losses  = [...]string{"", "e", "n", "en"}
)

// A Splitter splits compounds by the frequency method of Koehn (2003, section
// 4.1.3): of all ways to cover a word with known words, it takes the one whose parts
// have the highest geometric mean count. Eager, Guided and Limited make one for each
// of his other methods. It is safe for concurrent use.
type Splitter struct {
	words  *vocab.Vocabulary
	counts []uint32

	eager     bool
	barred    []bool // by word, if any are barred from being parts
	decisions decisions
}

// NewSplitter learns from the number of times that each word occurs.
func NewSplitter(words *vocab.Vocabulary, counts []uint32) *Splitter {
	s := &Splitter{words: vocab.New(), decisions: decisions{words: vocab.New()}}
	for id, count := range counts {
		word := words.Word(uint32(id))
		if letters := utf8.RuneCountInString(word); (count > 0 && letters > leastPart || count >= shortCount && letters == leastPart) && text.IsLetters(word) {
			s.words.Add(word)
			s.counts = append(s.counts, count)
		}
	}
	return s
}

func (s *Splitter) count(word string) uint32 {
	if id, ok := s.words.ID(word); ok {
		return s.counts[id]
	}
	return 0
}

// partCount is count, but 0 for a word that may not be a part.
func (s *Splitter) partCount(word string) uint32 {
	if id, ok := s.words.ID(word); ok && (len(s.barred) == 0 || !s.barred[id]) {
		return s.counts[id]
	}
	return 0
}

// Split returns the parts of a word without their joints, or nil if it is best left whole.
func (s *Splitter) Split(word string) []string {
	if parts, ok := s.decided(word); ok {
		return parts
	}
	if !s.eager {
		return s.byFrequency(word)
	}
	if options := s.options(word); len(options) > 0 {
		return options[0].parts
	}
	return nil
}

func (s *Splitter) byFrequency(word string) []string {
	if len(word) <= 2*leastPart || len(word) > longestCompound || s.count(word) >= wholeFrom {
		return nil
	}
	search := splitSearch{Splitter: s, least: 1, bestMean: -1}
	if count := s.count(word); count > 0 {
		search.least, search.bestMean = leastCount, numeric.Log(float64(count))
	}
	search.cover(word, nil, 0)
	return search.best
}

type splitSearch struct {
	*Splitter
	least    uint32
	best     []string
	bestMean float64
}

// mostParts keeps the exhaustive search small.
const mostParts = 4

// lossDiscount divides the count of a part that has lost letters.
const lossDiscount = 4

// cover tries every way to go on from the parts so far, whose log counts add up to sum.
func (s *splitSearch) cover(rest string, parts []string, sum float64) {
	if count := s.partCount(rest); count >= s.least && len(parts) > 0 && s.longEnough(rest) {
		if mean := (sum + numeric.Log(float64(count))) / float64(len(parts)+1); mean > s.bestMean {
			s.best, s.bestMean = append(slices.Clone(parts), rest), mean
		}
	}
	if len(parts)+2 > mostParts {
		return
	}
	for end := leastPart; end <= len(rest)-leastPart; end++ {
		part, count := s.restore(rest[:end])
		if count < s.least || !s.longEnough(rest[:end]) {
			continue
		}
		for _, filler := range fillers {
			if next := end + len(filler); next < len(rest) && rest[end:next] == filler && (filler == "" || len(part) == end) {
				s.cover(rest[next:], append(parts, part), sum+numeric.Log(float64(count)))
			}
		}
	}
}

func (s *splitSearch) longEnough(part string) bool {
	return s.least == 1 || utf8.RuneCountInString(part) > leastPart
}

// restore returns the word that the start of a compound stands for, and its count.
func (s *splitSearch) restore(start string) (word string, count uint32) {
	for _, loss := range losses {
		if count := s.partCount(start + loss); count >= s.least && (loss == "" || len(start) > leastPart) {
			if loss == "" {
				return start, count
			}
			// A guess at lost letters must not win over a part that is whole.
			return start + loss, max(s.least, count/lossDiscount)
		}
	}
	return "", 0
}

// Encode writes the splitter.
func (s *Splitter) Encode(w *flat.Writer) {
	s.words.Encode(w)
	flat.Put(w, s.counts)
	flat.PutValue(w, s.eager)
	flat.Put(w, s.barred)
	s.decisions.words.Encode(w)
	flat.Put(w, s.decisions.starts)
	flat.Put(w, s.decisions.parts)
}

// DecodeSplitter reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeSplitter(r *flat.Reader) *Splitter {
	s := &Splitter{
		words: vocab.Decode(r), counts: flat.Get[uint32](r), eager: flat.GetValue[bool](r), barred: flat.Get[bool](r),
		decisions: decisions{vocab.Decode(r), flat.Get[uint32](r), flat.Get[uint32](r)},
	}
	r.Require(s.words.Len() == len(s.counts) && (len(s.barred) == 0 || len(s.barred) == len(s.counts)))
	if d := &s.decisions; d.words.Len() > 0 {
		r.Require(len(d.starts) == d.words.Len()+1 && int(d.starts[d.words.Len()]) == len(d.parts))
	}
	return s
}
