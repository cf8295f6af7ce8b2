package treelet

import "math"

// rankOf packs a score and an index so that plain integers sort best first, and equal scores
// by index.
func rankOf(score float32, index int) uint64 {
	bits := math.Float32bits(score)
	if bits>>31 == 0 {
		bits ^= math.MaxInt32
	}
	return uint64(bits)<<32 | uint64(index)
}

// A queue is a binary heap of ranks.
type queue []uint64

func (q *queue) push(rank uint64) {
	heap := append(*q, rank)
	for i := len(heap) - 1; i > 0 && heap[i] < heap[(i-1)/2]; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	*q = heap
}

// pop returns the index in the best rank.
func (q *queue) pop() int32 {
	heap := *q
	best, last := heap[0], len(heap)-1
	heap[0], *q = heap[last], heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1] < heap[child] {
			child++
		}
		if heap[i] < heap[child] {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	return int32(uint32(best))
}
