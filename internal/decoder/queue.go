package decoder

// The queue tells estimates apart to an eighth of a nat, far finer than they are
// accurate, over a range of 32 nats.
const (
	buckets       = 256
	bucketsPerNat = 8
)

// A bucketQueue gives out cells in nearly descending order of their estimates, in
// constant time, where a heap would mispredict a branch at every level.
type bucketQueue struct {
	heads      [buckets]int32
	entries    []queued
	current    int
	top, scale float32
}

type queued struct {
	cell
	next int32
}

func (q *bucketQueue) reset(top, nat float32) {
	for i := range q.heads {
		q.heads[i] = none
	}
	q.entries, q.current, q.top, q.scale = q.entries[:0], 0, top, bucketsPerNat/nat
}

func (q *bucketQueue) bucket(estimate float32) int {
	depth := (q.top - estimate) * q.scale
	if depth < buckets-1 {
		return int(depth)
	}
	return buckets - 1
}

func (q *bucketQueue) push(c cell, estimate float32) {
	head := &q.heads[max(q.current, q.bucket(estimate))]
	q.entries = append(q.entries, queued{c, *head})
	*head = int32(len(q.entries) - 1)
}

// pop returns the next cell, unless its estimate is below the floor.
func (q *bucketQueue) pop(floor float32) (cell, bool) {
	for last := q.bucket(floor); q.current <= last; q.current++ {
		if head := q.heads[q.current]; head != none {
			q.heads[q.current] = q.entries[head].next
			return q.entries[head].cell, true
		}
	}
	q.current = min(q.current, buckets-1)
	return cell{}, false
}
