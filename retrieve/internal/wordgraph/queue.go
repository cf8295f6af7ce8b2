package wordgraph

// A ranked is a state or a class, with the least cost of a sentence that it leads to.
type ranked struct{ estimate, index int }

// A queue is a binary heap with the lowest estimate first. container/heap would
// allocate for each state.
type queue []ranked

func (q *queue) push(item ranked) {
	*q = append(*q, item)
	heap, at := *q, len(*q)-1
	// Among equals the newest goes first, being the nearest to a goal.
	for ; at > 0 && heap[(at-1)/2].estimate >= item.estimate; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = item
}

// pop removes the first item and returns its index.
func (q *queue) pop() int {
	heap, size := *q, len(*q)-1
	index, last, at := heap[0].index, heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && heap[child+1].estimate < heap[child].estimate {
			child++
		}
		if heap[child].estimate >= last.estimate {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *q = last, heap[:size]
	return index
}
