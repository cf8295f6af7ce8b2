package learn

import "context"

// An exchange moves one word at a time to the class where the text is likeliest
// under p(word | previous) = p(class | class of previous) p(word | class).
//
// Up to a constant, that log likelihood is the sum of n log n over the counts
// of class pairs, less twice that sum over the counts of classes. A move changes
// two rows and two columns of the pair counts, and only where the word has
// neighbours. All sums are of integers, so no rounding can tip a choice.
type exchange struct {
	text  *bigrams
	class []uint16
	sizes []uint32 // occurrences, by class
	// The same pair counts twice, so that those for all candidates lie side by side.
	before, after side
	repeats       uint32 // how often the word in hand follows itself
	gains         []int64
	entropy       *entropyTable
}

// A side has what concerns the neighbours to the left of words, or to the right.
type side struct {
	pairs [][]uint32 // by class of the neighbour, then class of the word
	// steps has the gain from adding one to each pair count. Most counts to be added are one.
	steps [][]int32

	counts  []uint32 // neighbours of the word in hand, by class
	touched []uint16 // the classes in which it has any
}

func newSide(classes int) side {
	s := side{counts: make([]uint32, classes)}
	for range classes {
		s.pairs, s.steps = append(s.pairs, make([]uint32, classes)), append(s.steps, make([]int32, classes))
	}
	return s
}

func newExchange(text *bigrams, class []uint16, classes int) *exchange {
	e := &exchange{
		text: text, class: class, sizes: make([]uint32, classes), gains: make([]int64, classes),
		before: newSide(classes), after: newSide(classes), entropy: newEntropyTable(),
	}
	for first := range classes {
		for second := range classes {
			e.addPairs(uint16(first), uint16(second), 0)
		}
	}
	for word, frequency := range text.frequency {
		e.sizes[class[word]] += frequency
		for _, next := range text.after.of(uint32(word)) {
			e.addPairs(class[word], class[next.word], int32(next.count))
		}
	}
	return e
}

func (e *exchange) addPairs(first, second uint16, change int32) {
	count := e.before.pairs[first][second] + uint32(change)
	step := int32(e.entropy.gain(count, 1))
	e.before.pairs[first][second], e.after.pairs[second][first] = count, count
	e.before.steps[first][second], e.after.steps[second][first] = step, step
}

// pass gives each of the words its best class, and returns how many moved.
func (e *exchange) pass(ctx context.Context, words []uint32) (moved int, err error) {
	for _, word := range words {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		old := e.class[word]
		e.lift(word)
		best := e.bestClass(word)
		e.count(word, best, +1)
		if e.class[word] = best; best != old {
			moved++
		}
	}
	return moved, nil
}

// lift takes a word in hand, and out of all counts.
func (e *exchange) lift(word uint32) {
	e.before.gather(word, e.text.before.of(word), e.class)
	e.repeats = e.after.gather(word, e.text.after.of(word), e.class)
	e.count(word, e.class[word], -1)
}

// gather counts a word's neighbours by class, all but the word itself, whose
// count it returns.
func (s *side) gather(word uint32, neighbours []neighbour, class []uint16) (repeats uint32) {
	for _, c := range s.touched {
		s.counts[c] = 0
	}
	s.touched = s.touched[:0]
	for _, n := range neighbours {
		if n.word == word {
			repeats = n.count
			continue
		}
		c := class[n.word]
		if s.counts[c] == 0 {
			s.touched = append(s.touched, c)
		}
		s.counts[c] += n.count
	}
	return repeats
}

// count adds the word in hand to the counts of a class, or with sign -1 takes it out.
func (e *exchange) count(word uint32, class uint16, sign int32) {
	for _, c := range e.before.touched {
		e.addPairs(c, class, sign*int32(e.before.counts[c]))
	}
	for _, c := range e.after.touched {
		e.addPairs(class, c, sign*int32(e.after.counts[c]))
	}
	e.addPairs(class, class, sign*int32(e.repeats))
	e.sizes[class] += uint32(sign) * e.text.frequency[word]
}

// bestClass returns where the word in hand adds most to the likelihood. At a tie it stays.
func (e *exchange) bestClass(word uint32) uint16 {
	for c, size := range e.sizes {
		e.gains[c] = -2 * e.entropy.gain(size, e.text.frequency[word])
		// The two sides meet in the pair of a class with itself, and each will count it as if alone.
		left, right := e.before.counts[c], e.after.counts[c]
		if e.repeats > 0 || left > 0 && right > 0 {
			own := e.before.pairs[c][c]
			e.gains[c] += e.entropy.gain(own, left+right+e.repeats) - e.entropy.gain(own, left) - e.entropy.gain(own, right)
		}
	}
	e.before.addGains(e.gains, e.entropy)
	e.after.addGains(e.gains, e.entropy)
	best := max(int(e.class[word]), reserved)
	for c := reserved; c < len(e.gains); c++ {
		if e.gains[c] > e.gains[best] {
			best = c
		}
	}
	return uint16(best)
}

func (s *side) addGains(gains []int64, entropy *entropyTable) {
	for _, neighbour := range s.touched {
		added := s.counts[neighbour]
		if added == 1 {
			for c, step := range s.steps[neighbour][:len(gains)] {
				gains[c] += int64(step)
			}
			continue
		}
		for c, count := range s.pairs[neighbour][:len(gains)] {
			// This is entropy.gain, whose common case is worth having in line.
			if sum := count + added; sum < tabulated {
				gains[c] += entropy[sum] - entropy[count%tabulated]
			} else {
				gains[c] += entropy.gain(count, added)
			}
		}
	}
}
