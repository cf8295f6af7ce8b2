package treelet

// An arena hands out values that stay where they are until it is reset.
type arena[T any] struct {
	blocks      [][]T
	block, used int
}

func (a *arena[T]) reset() { a.block, a.used = 0, 0 }

// take returns n values, which still hold what they did before the last reset.
func (a *arena[T]) take(n int) []T {
	const blockSize = 512
	for ; a.block < len(a.blocks) && a.used+n > len(a.blocks[a.block]); a.block++ {
		a.used = 0
	}
	if a.block == len(a.blocks) {
		a.blocks = append(a.blocks, make([]T, max(n, blockSize)))
	}
	a.used += n
	return a.blocks[a.block][a.used-n : a.used : a.used]
}

func (a *arena[T]) keep(values []T) []T { return append(a.take(len(values))[:0], values...) }
