package decoder

import "github.com/precedent-mt/precedent/internal/numeric"

// MaxSpan is the most source words that one option can cover, in a problem made wide for it.
const MaxSpan = 31

// A Problem is one sentence with the translations of its spans. Every single word
// must have one. Reset it to use it again.
type Problem struct {
	length  int
	longest int // of its spans
	options []Option
	spans   []span // by spanIndex
	ordered []bool
	walls   []int
}

// A span is the options of one stretch of source words.
type span struct {
	first, count int32
	needs        int32 // a position that must be covered before this span, or -1
	estimate     float32
}

// Reset empties the problem and sets the number of source words.
func (p *Problem) Reset(length int) { p.ResetWide(length, MaxPhrase) }

// ResetWide is Reset for a problem with spans of up to longest words, at most MaxSpan.
func (p *Problem) ResetWide(length, longest int) {
	p.length, p.longest, p.options, p.walls = length, longest, p.options[:0], p.walls[:0]
	p.spans = numeric.Zeroed(p.spans, length*longest)
	p.ordered = numeric.Zeroed(p.ordered, length)
}

// Add offers a translation of the words from start up to end. It is quickest when the options
// of one span are added together. The option returned is valid until the next Add.
func (p *Problem) Add(start, end int, phrase *Phrase) *Option {
	s := &p.spans[p.spanIndex(start, end)]
	if last := int32(len(p.options)); s.first+s.count != last {
		p.options, s.first = append(p.options, p.options[s.first:][:s.count]...), last
	}
	s.count++
	p.options = append(p.options, Option{Phrase: phrase, Start: int32(start), End: int32(end)})
	return &p.options[len(p.options)-1]
}

// KeepOrder marks a word that must be translated after all earlier marked words.
func (p *Problem) KeepOrder(position int) { p.ordered[position] = true }

// Wall requires all words before a position to be translated before any from it
// on. Walls must be given in ascending order.
func (p *Problem) Wall(position int) { p.walls = append(p.walls, position) }

func (p *Problem) spanIndex(start, end int) int { return start*p.longest + end - start - 1 }
