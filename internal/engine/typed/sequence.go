package typed

const (
	// longestExample is the most symbols on a side of an example that is compared with others.
	longestExample = 32
	// mostDifferences is the most on a side of a match sequence that is learned from.
	mostDifferences = 3
)

// A stretch is the symbols of a string from start up to end.
type stretch struct{ start, end uint8 }

func (s stretch) of(symbols []uint32) []uint32 { return symbols[s.start:s.end] }

// A sequence is a match sequence between two strings, given by its differences: each is a stretch
// of the first string and one of the second. The similarities are what lies between.
type sequence struct {
	length      int
	differences [mostDifferences][2]stretch
}

// A comparer finds match sequences.
type comparer struct {
	common [longestExample + 1][longestExample + 1]uint8 // the longest common subsequence of two suffixes
}

// compare returns the match sequence with the longest similarities, so that the halves of a
// difference share no symbol. It reports false unless that could give a template: it needs a
// similarity and a difference, and no half may be empty.
func (c *comparer) compare(a, b []uint32) (s sequence, ok bool) {
	clear(c.common[len(a)][:len(b)+1])
	for i := len(a) - 1; i >= 0; i-- {
		row, below := &c.common[i], &c.common[i+1]
		row[len(b)] = 0
		for j := len(b) - 1; j >= 0; j-- {
			if a[i] == b[j] {
				row[j] = below[j+1] + 1
			} else {
				row[j] = max(below[j], row[j+1])
			}
		}
	}
	for i, j := 0, 0; i < len(a) || j < len(b); {
		fromI, fromJ := i, j
		for i < len(a) && j < len(b) && a[i] != b[j] {
			if c.common[i+1][j] >= c.common[i][j+1] {
				i++
			} else {
				j++
			}
		}
		if i == len(a) || j == len(b) {
			i, j = len(a), len(b)
		}
		if i == fromI && j == fromJ {
			i, j = i+1, j+1
			continue
		}
		if i == fromI || j == fromJ || max(i-fromI, j-fromJ) > longestDifference || s.length == mostDifferences {
			return s, false
		}
		s.differences[s.length] = [2]stretch{{uint8(fromI), uint8(i)}, {uint8(fromJ), uint8(j)}}
		s.length++
	}
	return s, s.length > 0 && c.common[0][0] > 0
}
