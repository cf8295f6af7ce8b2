package learn

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// TreeOptions bound a tree. A field that is 0 takes its default.
type TreeOptions struct {
	// LeastRows is the fewest rows on either side of a threshold, or with a category that
	// has a branch. The default is 5.
	LeastRows int
	// Depth is the most tests on the way to a leaf. The default is 24.
	Depth int
	// Smoothing is how many rows a parent's probabilities count for in a child. The default is 10.
	Smoothing float64
	// LeafCost is the log likelihood, in nats, that a further leaf must gain. The default
	// is 5, which the best of some dozens of random tests seldom does.
	LeafCost float64
	Threads  int
}

// sharedRows is the least size of a node whose features are worth sharing among threads.
const sharedRows = 4096

// GrowTree learns a tree from a table. It takes the test that most raises the leave-one-out
// likelihood for as long as there is one, and then prunes each subtree that does not pay for
// its leaves. A node's probabilities are smoothed towards its parent's. The cost is rows
// times features times depth, whatever the number of values in a category.
func GrowTree(ctx context.Context, table *Table, o TreeOptions) (*Tree, error) {
	o.LeastRows, o.Depth = cmp.Or(o.LeastRows, 5), cmp.Or(o.Depth, 24)
	o.Smoothing, o.LeafCost = cmp.Or(o.Smoothing, 10), cmp.Or(o.LeafCost, 5)
	g := &grower{TreeOptions: o, columns: make([]column, len(table.numbers)+len(table.categories))}
	for range parallel.Threads(o.Threads) {
		g.splitters = append(g.splitters, splitter{TreeOptions: &o})
	}
	order, rows := make([]uint32, table.Len()), make([]uint32, table.Len())
	for i := range rows {
		order[i], rows[i] = uint32(i), uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(table.classes[a], table.classes[b]), cmp.Compare(a, b))
	})
	g.classes, g.spare = slices.Sorted(slices.Values(table.classes)), make([]uint32, len(rows))
	err := parallel.For(ctx, o.Threads, len(g.columns), func(_, feature int) error {
		g.columns[feature] = table.column(feature, order)
		return nil
	})
	if err != nil {
		return nil, err
	}
	var root growth
	uniform := slices.Repeat([]float32{1 / float32(table.shape.classes)}, int(table.shape.classes))
	if _, err := g.grow(ctx, &root, rows, uniform, 0); err != nil {
		return nil, err
	}
	return root.flatten(table.shape), nil
}

type grower struct {
	TreeOptions
	classes   []uint32 // by row, ascending
	columns   []column
	splitters []splitter // by worker
	spare     []uint32
}

// A growth is a node before the tree is laid flat.
type growth struct {
	treeNode
	value         uint32
	probabilities []float32
	branches      []growth
}

// grow fills in a node, and returns what its subtree gains beyond the cost of its leaves.
func (g *grower) grow(ctx context.Context, node *growth, rows []uint32, parent []float32, depth int) (float64, error) {
	in := g.sample(rows, parent)
	if node.probabilities = in.probabilities; depth == g.Depth || len(in.runs) < 2 || len(rows) <= g.LeastRows {
		return 0, nil
	}
	test, err := g.choose(ctx, &in)
	if err != nil || test.codes == nil {
		return 0, err
	}
	worth := test.worth(&g.TreeOptions)
	for i, part := range g.divide(node, test, rows) {
		below, err := g.grow(ctx, &node.branches[i], part, in.probabilities, depth+1)
		if err != nil {
			return 0, err
		}
		worth += below
	}
	if worth <= 0 {
		node.treeNode, node.branches = treeNode{}, nil
	}
	return max(0, worth), nil
}

func (g *grower) sample(rows []uint32, parent []float32) sample {
	in := sample{rows: rows, probabilities: make([]float32, len(parent))}
	for _, row := range rows {
		if last := len(in.runs) - 1; last < 0 || in.runs[last].class != g.classes[row] {
			in.runs = append(in.runs, classRun{class: g.classes[row]})
		}
		in.runs[len(in.runs)-1].count++
	}
	const least = 1e-30 // a class that is absent all down a deep tree would underflow
	total := float64(len(rows)) + g.Smoothing
	for class, p := range parent {
		in.probabilities[class] = max(least, float32(g.Smoothing*float64(p)/total))
	}
	for _, run := range in.runs {
		in.probabilities[run.class] += float32(float64(run.count) / total)
	}
	return in
}

func (g *grower) choose(ctx context.Context, in *sample) (chosen split, err error) {
	threads, splits := g.Threads, make([]split, len(g.columns))
	if len(in.rows) < sharedRows {
		threads = 1
	}
	err = parallel.For(ctx, threads, len(splits), func(worker, feature int) error {
		splits[feature] = g.splitters[worker].best(&g.columns[feature], in)
		return nil
	})
	for feature, s := range splits {
		if s.gain > 0 && (chosen.codes == nil || s.worth(&g.TreeOptions) > chosen.worth(&g.TreeOptions)) {
			chosen, chosen.feature = s, feature
		}
	}
	return chosen, err
}

// divide gives a node its test, and sorts the rows by branch, keeping their order in each.
func (g *grower) divide(node *growth, test split, rows []uint32) [][]uint32 {
	c := &g.columns[test.feature]
	node.feature, node.branches = uint32(test.feature), make([]growth, len(test.codes)+1)
	branchOf := func(row uint32) int {
		if c.codes[row] <= test.codes[0] {
			return 0
		}
		return 1
	}
	if c.values == nil {
		node.threshold = c.thresholds[test.codes[0]]
	} else {
		slices.SortFunc(test.codes, func(a, b uint32) int { return cmp.Compare(c.values[a], c.values[b]) })
		beforeLast := make(map[uint32]int, len(test.codes))
		for i, code := range test.codes {
			beforeLast[code], node.branches[i].value = len(test.codes)-i, c.values[code]
		}
		branchOf = func(row uint32) int { return len(test.codes) - beforeLast[c.codes[row]] }
	}
	sizes, parts := make([]int, len(node.branches)), make([][]uint32, len(node.branches))
	for _, row := range rows {
		sizes[branchOf(row)]++
	}
	unsorted := g.spare[:copy(g.spare, rows)]
	for i, size := range sizes {
		parts[i], rows = rows[:0:size], rows[size:]
	}
	for _, row := range unsorted {
		branch := branchOf(row)
		parts[branch] = append(parts[branch], row)
	}
	return parts
}

func (g *growth) flatten(shape treeShape) *Tree {
	t, queue := &Tree{shape: shape}, []*growth{g}
	for i := 0; i < len(queue); i++ {
		node := queue[i]
		node.first, node.children = uint32(len(queue)), uint32(len(node.branches))
		t.nodes, t.values = append(t.nodes, node.treeNode), append(t.values, node.value)
		t.probabilities = append(t.probabilities, node.probabilities...)
		for k := range node.branches {
			queue = append(queue, &node.branches[k])
		}
	}
	return t
}
