package learn

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func mustGrow(t testing.TB, table *Table, o TreeOptions) *Tree {
	t.Helper()
	tree, err := GrowTree(context.Background(), table, o)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func (t *Tree) leaves() (leaves int) {
	for _, n := range t.nodes {
		if n.children == 0 {
			leaves++
		}
	}
	return leaves
}

func encodedTree(tree *Tree) []byte {
	var w flat.Writer
	tree.Encode(&w)
	return w.Bytes()
}

// ruled draws a row whose class follows from one number and one category. The others are noise.
func ruled(random *rand.Rand) (Row, int) {
	row := Row{[]float32{random.Float32(), random.Float32()}, []uint32{random.Uint32N(3000), 1000 * random.Uint32N(40)}}
	if row.Numbers[1] > 0.7 {
		return row, 3
	}
	return row, int(row.Categories[1] / 1000 % 3)
}

func TestTreeLearnsARuleThroughNoise(t *testing.T) {
	random, table := rand.New(rand.NewPCG(1, 1)), NewTable(2, 2, 5)
	for range 10_000 {
		row, class := ruled(random)
		if random.IntN(10) == 0 {
			class = random.IntN(4)
		}
		table.Add(row, class)
	}
	data := encodedTree(mustGrow(t, table, TreeOptions{Threads: 1}))
	if !bytes.Equal(data, encodedTree(mustGrow(t, table, TreeOptions{Threads: 3}))) {
		t.Error("the tree depends on the number of threads")
	}
	r := flat.NewReader(data)
	tree := DecodeTree(r)
	if r.Err() != nil || !tree.Fits(2, 2, 5) {
		t.Fatalf("decoding: %v", r.Err())
	}
	wrong := 0
	for range 1000 {
		row, class := ruled(random)
		p := tree.Probabilities(row)
		if p[class] != slices.Max(p) {
			wrong++
		}
		if sum := p[0] + p[1] + p[2] + p[3] + p[4]; math.Abs(float64(sum-1)) > 1e-5 || slices.Min(p) <= 0 {
			t.Fatalf("%v is not a smoothed distribution", p)
		}
	}
	if wrong > 20 || tree.leaves() > 120 {
		t.Errorf("%d of 1000 wrong, with %d leaves", wrong, tree.leaves())
	}
	r = flat.NewReader(data[:len(data)/2])
	if DecodeTree(r); r.Err() == nil {
		t.Error("half a tree was accepted")
	}
}

func TestTreePrunesNoise(t *testing.T) {
	random, table := rand.New(rand.NewPCG(2, 2)), NewTable(2, 2, 2)
	if p := mustGrow(t, table, TreeOptions{}).Probabilities(Row{}); p[0] != 0.5 {
		t.Errorf("an empty table gives %v", p)
	}
	for range 5000 {
		row, _ := ruled(random)
		table.Add(row, random.IntN(2))
	}
	if leaves := mustGrow(t, table, TreeOptions{}).leaves(); leaves != 1 {
		t.Errorf("%d leaves, want 1", leaves)
	}
}

// naiveGain leaves out each row in turn, and predicts it from the others on its side.
func naiveGain(table *Table, root []float32, smoothing float64, left func(row int) bool) (gain float64) {
	for row, class := range table.classes {
		same, all := smoothing*float64(root[class]), smoothing
		for other := range table.classes {
			if other != row && left(other) == left(row) {
				if all++; table.classes[other] == class {
					same++
				}
			}
		}
		gain += math.Log(same / all / float64(root[class]))
	}
	return gain
}

func TestTreeCutsWhereANaiveSearchDoes(t *testing.T) {
	for seed := range uint64(20) {
		random, table := rand.New(rand.NewPCG(seed, 3)), NewTable(3, 0, 3)
		for range 80 {
			row := Row{Numbers: []float32{float32(random.IntN(9)), float32(random.IntN(9)), float32(random.IntN(9))}}
			table.Add(row, (int(row.Numbers[seed%3])+random.IntN(4))/4)
		}
		tree := mustGrow(t, table, TreeOptions{Depth: 1, LeastRows: 1, Smoothing: 2, LeafCost: 0.1})
		gain := func(feature uint32, cut float32) float64 {
			return naiveGain(table, tree.probabilities, 2, func(row int) bool { return table.numbers[feature][row] <= cut })
		}
		found := gain(tree.nodes[0].feature, tree.nodes[0].threshold)
		for i := range uint32(27) {
			if other := gain(i/9, float32(i%9)); other > found+1e-4 {
				t.Errorf("seed %d: feature %d at %d gains %f, and the tree's test %f", seed, i/9, i%9, other, found)
			}
		}
	}
}

func BenchmarkGrowTreeOnAMillionRows(b *testing.B) {
	random, table := rand.New(rand.NewPCG(4, 4)), NewTable(0, 30, 16)
	words, row := rand.NewZipf(random, 1.1, 2, 50_000), Row{Categories: make([]uint32, 30)}
	for range 1_000_000 {
		for i := range row.Categories {
			row.Categories[i] = uint32(words.Uint64())
		}
		table.Add(row, int(row.Categories[0]%5+row.Categories[1]%3*4+random.Uint32N(3)))
	}
	for b.Loop() {
		b.ReportMetric(float64(mustGrow(b, table, TreeOptions{Threads: 1}).leaves()), "leaves")
	}
}
