// Package edit compares sequences of word ids by Levenshtein distance.
//
// A Pattern gives the plain distance with the bit-parallel method of Myers
// (1999), in the form of Hyyrö (2003): a column of the table is two bit vectors,
// so a comparison costs one step per word of the text for every 64 words of the
// pattern. An Aligner allows graded substitution costs and gives the edits
// themselves, by filling only a band of the table (Ukkonen 1985).
package edit

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	blockSize = 64
	// slotsPerWord keeps the hash table so sparse that a word absent from the
	// pattern, the usual case, nearly always meets a free slot at once.
	slotsPerWord = 16
)

// A Pattern is a sequence prepared for comparison with many others. The zero
// value is the empty sequence. It is not safe for concurrent use.
type Pattern struct {
	length, blocks int
	slots          []slot
	shift          uint8
	masks          []uint64 // per row and block, where the row's word occurs; row 0 is all zero
	plus, minus    []uint64 // the current column, for patterns of several blocks
}

// A slot maps a word to its row of masks. Row 0 marks a free slot.
type slot struct{ word, row uint32 }

// Distance returns the least number of substitutions, insertions and deletions
// that turn a into b.
func Distance(a, b []uint32) int {
	var p Pattern
	p.Reset(a)
	return p.Distance(b, max(len(a), len(b)))
}

// Reset makes p stand for words, reusing its memory.
func (p *Pattern) Reset(words []uint32) {
	p.length, p.blocks = len(words), (len(words)+blockSize-1)/blockSize
	width := bits.Len(uint(len(words) * slotsPerWord))
	p.shift = uint8(32 - width)
	p.slots = numeric.Zeroed(p.slots, 1<<width)
	rows := uint32(1)
	for _, word := range words {
		if s := p.find(word); s.row == 0 {
			*s = slot{word, rows}
			rows++
		}
	}
	p.masks = numeric.Zeroed(p.masks, int(rows)*p.blocks)
	for i, word := range words {
		p.masks[int(p.find(word).row)*p.blocks+i/blockSize] |= 1 << (i % blockSize)
	}
	p.plus, p.minus = numeric.Zeroed(p.plus, p.blocks), numeric.Zeroed(p.minus, p.blocks)
}

func (p *Pattern) find(word uint32) *slot {
	const golden = 0x9E3779B1
	for at := int(word * golden >> (p.shift & 31)); ; at++ {
		if s := &p.slots[at&(len(p.slots)-1)]; s.row == 0 || s.word == word {
			return s
		}
	}
}

// Distance returns the distance between the pattern and text if that is at most
// limit, and otherwise some number above limit. It does not allocate.
func (p *Pattern) Distance(text []uint32, limit int) int {
	if gap := max(p.length-len(text), len(text)-p.length); gap > limit || p.length == 0 {
		return gap
	}
	if p.blocks == 1 {
		return p.shortDistance(text, limit)
	}
	return p.longDistance(text, limit)
}

// shortDistance follows the diagonal that ends in the table's last cell. Values
// never fall along a diagonal, so it stops as soon as one passes the limit.
func (p *Pattern) shortDistance(text []uint32, limit int) int {
	plus, minus := ^uint64(0), uint64(0)
	row := p.length - len(text) // negative until the diagonal enters the table
	distance := max(row, -row)
	for _, word := range text {
		equal := p.masks[p.find(word).row] | minus
		level := ((equal&plus + plus) ^ plus) | equal // cells equal to their upper left neighbour
		up, down := (minus|^(level|plus))<<1|1, (level&plus)<<1
		plus, minus = down|^(level|up), level&up
		if row >= 0 {
			if distance += int(^level >> (row & 63) & 1); distance > limit {
				break
			}
		}
		row++
	}
	return distance
}

// longDistance is shortDistance with carries from one block to the next.
func (p *Pattern) longDistance(text []uint32, limit int) int {
	for block := range p.blocks {
		p.plus[block], p.minus[block] = ^uint64(0), 0
	}
	row := p.length - len(text)
	distance := max(row, -row)
	for _, word := range text {
		carryUp, carryDown := uint64(1), uint64(0)
		for block, mask := range p.masks[int(p.find(word).row)*p.blocks:][:p.blocks] {
			plus, minus := p.plus[block], p.minus[block]
			equal := mask | minus | carryDown
			level := ((equal&plus + plus) ^ plus) | equal
			up, down := minus|^(level|plus), level&plus
			up, carryUp = up<<1|carryUp, up>>63
			down, carryDown = down<<1|carryDown, down>>63
			p.plus[block], p.minus[block] = down|^(level|up), level&up
			if row>>6 == block {
				distance += int(^level >> (row & 63) & 1)
			}
		}
		if distance > limit {
			break
		}
		row++
	}
	return distance
}
