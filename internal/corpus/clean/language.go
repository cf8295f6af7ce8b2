package clean

import (
	"cmp"
	"context"
	"slices"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/langid"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A text is in the wrong language if a rival explains its letters far better than the model
// of its own side. One rival is the other side. The second stands for all third languages,
// and is learned from the lines that fit their side worst. The corpus is cut in halves, and
// each is judged by the models of the other.

const (
	// One line in oddShare is taken for odd. More would blur a third language with ordinary
	// text; fewer would leave some of it in the side's own model.
	oddShare = 10
	// A rival must gain this much in all, and for each letter, in natural logarithms. Another
	// language gains about 1 a letter, and an unusual subject a third of that.
	leastGain, leastLetterGain = 12, 0.5
	// mostWordGain keeps one foreign name or term from condemning a line.
	mostWordGain = 7
	// A third language must show in leastStrange words, each of which gains clearGain.
	leastStrange, clearGain = 3, 1
	// learnedLines is where the trigrams have long settled.
	learnedLines = 20000
)

// A passage is the words of one side that the other side lacks. Those that both have are
// names and code, which say nothing of the language.
type passage struct {
	words   []uint32
	letters float64
}

func (j *judge) passage(e entry, side int) (p passage) {
	others := slices.Sorted(slices.Values(e.tokens[1-side]))
	for _, id := range e.tokens[side] {
		if _, shared := slices.BinarySearch(others, id); j.isWord[id] && !shared {
			p.words = append(p.words, id)
			p.letters += float64(utf8.RuneCountInString(j.words.Word(id)) + 1)
		}
	}
	return p
}

// A speller returns the logarithm of a word's chance in some language. It is for one goroutine.
type speller func(id uint32) float64

func (j *judge) learnSpeller(passages []passage) speller {
	counts := make([]int, j.words.Len())
	for _, p := range passages {
		for _, id := range p.words {
			counts[id]++
		}
	}
	model := langid.Model{}
	for id, count := range counts {
		if count > 0 {
			model.LearnWord(j.words.Word(uint32(id)), count)
		}
	}
	known := make([]float64, len(counts))
	return func(id uint32) float64 {
		if known[id] == 0 {
			known[id] = model.WordLogChance(j.words.Word(id))
		}
		return known[id]
	}
}

// learnSide returns the spellers of a side's usual lines and of its odd ones.
func (j *judge) learnSide(passages []passage) (usual, odd speller) {
	type fitted struct {
		passage
		fit float64
	}
	all := j.learnSpeller(passages)
	lines := make([]fitted, len(passages))
	var sum, letters float64
	for i, p := range passages {
		lines[i].passage = p
		for _, id := range p.words {
			lines[i].fit += all(id)
		}
		sum, letters = sum+lines[i].fit, letters+p.letters
	}
	// Every line is given a few words of average fit, or the odd ones would be just the short ones.
	const padding = 20
	for i := range lines {
		lines[i].fit = (lines[i].fit + padding*sum/max(1, letters)) / (lines[i].letters + padding)
	}
	slices.SortStableFunc(lines, func(a, b fitted) int { return cmp.Compare(a.fit, b.fit) })
	for i := range lines {
		passages[i] = lines[i].passage
	}
	cut := len(passages) / oddShare
	return j.learnSpeller(passages[cut:]), j.learnSpeller(passages[:cut])
}

func (p passage) prefers(rival, own speller) bool {
	var gain, capped float64
	for _, id := range p.words {
		difference := rival(id) - own(id)
		gain, capped = gain+difference, capped+min(difference, mostWordGain)
	}
	return capped > leastGain && gain > leastLetterGain*p.letters
}

// strange reports whether the odd lines explain nearly every word better. They also hold the
// corpus's rare subjects, but a line on one of those still has its language's small words.
func (p passage) strange(odd, own speller) bool {
	better := 0
	for _, id := range p.words {
		if odd(id) > own(id)+clearGain {
			better++
		}
	}
	return better >= leastStrange && 4*better >= 3*len(p.words) && p.prefers(odd, own)
}

// foreign finds the entries that have a side in the wrong language.
func (j *judge) foreign(ctx context.Context) ([]bool, error) {
	found := make([]bool, len(j.entries))
	step := 2 * (len(j.entries)/(2*learnedLines) + 1)
	return found, parallel.For(ctx, j.Threads, 2, func(_, half int) error {
		var usual, odd [2]speller
		for side := range usual {
			var passages []passage
			for i := 1 - half; i < len(j.entries); i += step {
				passages = append(passages, j.passage(j.entries[i], side))
			}
			usual[side], odd[side] = j.learnSide(passages)
		}
		for i := half; i < len(j.entries) && ctx.Err() == nil; i += 2 {
			for side, own := range usual {
				p := j.passage(j.entries[i], side)
				found[i] = found[i] || p.prefers(usual[1-side], own) || p.strange(odd[side], own)
			}
		}
		return ctx.Err()
	})
}
