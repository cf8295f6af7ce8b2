package typed

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// anyName is the type at the top of every lattice.
const anyName = "ANY"

// A draft is a lattice being put together. Its nodes are the symbols, then ANY, then the other types.
type draft struct {
	symbols uint32
	types   *vocab.Vocabulary
	parents [][]uint32 // by node
}

func newDraft(symbols int) *draft {
	return &draft{symbols: uint32(symbols), types: vocab.New(anyName), parents: make([][]uint32, symbols+1)}
}

// node returns the type with a name, and makes it if it is new.
func (d *draft) node(name string) uint32 {
	node := d.symbols + d.types.Add(name)
	if int(node) == len(d.parents) {
		d.parents = append(d.parents, nil)
	}
	return node
}

func (d *draft) link(child, parent uint32) {
	if !slices.Contains(d.parents[child], parent) {
		d.parents[child] = append(d.parents[child], parent)
	}
}

// above returns a node's ancestors, the nearest first. What has no parent is a child of ANY.
func (d *draft) above(node uint32) []ancestor {
	found := []ancestor{{node, 0}}
	for i := 0; i < len(found); i++ {
		parents := d.parents[found[i].node]
		if len(parents) == 0 {
			parents = []uint32{d.symbols}
		}
		for _, parent := range parents {
			if !slices.ContainsFunc(found, func(a ancestor) bool { return a.node == parent }) {
				found = append(found, ancestor{parent, found[i].distance + 1})
			}
		}
	}
	return found[1:]
}

func (d *draft) finish() *lattice {
	l := &lattice{starts: []uint32{0}, sizes: make([]uint32, d.types.Len()), types: d.types}
	for symbol := range d.symbols {
		above := d.above(symbol)
		slices.SortFunc(above, func(a, b ancestor) int { return cmp.Compare(a.node, b.node) })
		for _, a := range above {
			l.sizes[a.node-d.symbols]++
		}
		l.ancestors = append(l.ancestors, above...)
		l.starts = append(l.starts, uint32(len(l.ancestors)))
	}
	return l
}

// A lattice orders the symbols of one language under types.
type lattice struct {
	starts    []uint32   // by symbol, and one more
	ancestors []ancestor // of each symbol, in ascending order, so ANY comes first
	sizes     []uint32   // by type, how many symbols it covers
	types     *vocab.Vocabulary
}

type ancestor struct{ node, distance uint32 }

// top returns the node of ANY, which is also the number of symbols.
func (l *lattice) top() uint32 { return uint32(len(l.starts) - 1) }

func (l *lattice) above(symbol uint32) []ancestor {
	return l.ancestors[l.starts[symbol]:l.starts[symbol+1]]
}

// covers reports whether a symbol is of a type. Nothing is known against a symbol from outside
// the lattice, so it is of every type but the ground ones.
func (l *lattice) covers(node, symbol uint32) bool {
	if node < l.top() {
		return node == symbol
	}
	return node == l.top() || symbol >= l.top() || slices.ContainsFunc(l.above(symbol), func(a ancestor) bool { return a.node == node })
}

// youngest returns the ancestor on the shortest path between two symbols, and that path's length.
// Of two such ancestors it takes the one that covers fewer symbols.
func (l *lattice) youngest(a, b uint32) (node, score uint32) {
	if a == b {
		return a, 0
	}
	for x, y := l.above(a), l.above(b); len(x) > 0 && len(y) > 0; {
		switch {
		case x[0].node < y[0].node:
			x = x[1:]
		case x[0].node > y[0].node:
			y = y[1:]
		default:
			path := x[0].distance + y[0].distance
			if score == 0 || path < score || path == score && l.sizes[x[0].node-l.top()] <= l.sizes[node-l.top()] {
				node, score = x[0].node, path
			}
			x, y = x[1:], y[1:]
		}
	}
	return node, score
}

func (l *lattice) encode(w *flat.Writer) {
	flat.Put(w, l.starts)
	flat.Put(w, l.ancestors)
	flat.Put(w, l.sizes)
	l.types.Encode(w)
}

func decodeLattice(r *flat.Reader) *lattice {
	l := &lattice{starts: flat.Get[uint32](r), ancestors: flat.Get[ancestor](r), sizes: flat.Get[uint32](r), types: vocab.Decode(r)}
	r.Require(len(l.starts) > 0 && int(l.starts[len(l.starts)-1]) == len(l.ancestors))
	return l
}
