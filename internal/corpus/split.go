package corpus

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A family may fill a tenth of a held-out set, so that one sentence with its variants does
// not decide a score. One of smallFamily fits any set that has room.
const (
	familyShare = 10
	smallFamily = 10
)

// SplitOptions say what to hold out.
type SplitOptions struct {
	Dev, Test int
	// CountSources makes those sizes count distinct sources, not pairs.
	CountSources bool
	Seed         uint64
}

// Sets hold the indexes of pairs. Train is in the corpus's order. In the others, the
// translations of one source stand together.
type Sets struct{ Train, Dev, Test []int }

// Split deals pairs out to three sets, so that no two sets share the [Skeleton] of any
// source or target. Pairs that are joined by such a sentence, directly or through others,
// are a family and move as one; so none has to be dropped.
//
// Which pairs are held out depends on the seed and their text, but not on their order. A set
// is smaller than asked if no family is left that fits it.
func Split(ctx context.Context, pairs []Pair, o SplitOptions) (Sets, error) {
	families, err := findFamilies(ctx, pairs)
	if err != nil {
		return Sets{}, err
	}
	total := 0
	for i := range families {
		families[i].prepare(pairs, o)
		total += families[i].size
	}
	if o.Dev+o.Test >= total {
		return Sets{}, fmt.Errorf("to hold out %d and %d of %d leaves nothing to train on", o.Dev, o.Test, total)
	}
	slices.SortFunc(families, func(a, b family) int { return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.name, b.name)) })
	var sets Sets
	sets.Test, families = draw(families, o.Test) // first, so that it stays when only the size of Dev changes
	sets.Dev, families = draw(families, o.Dev)
	if o.Test > 0 && sets.Test == nil || o.Dev > 0 && sets.Dev == nil {
		return Sets{}, fmt.Errorf("the pairs share so many sentences that %d and %d cannot be held out without a leak", o.Dev, o.Test)
	}
	for _, f := range families {
		sets.Train = append(sets.Train, f.members...)
	}
	slices.Sort(sets.Train)
	return sets, nil
}

type family struct {
	members []int
	name    string // the least skeleton in it
	size    int
	lot     uint64 // its place in the draw
}

// findFamilies returns the connected parts of the graph in which each pair joins two skeletons.
func findFamilies(ctx context.Context, pairs []Pair) ([]family, error) {
	var skeletons vocab.Vocabulary
	var parent []uint32
	root := func(node uint32) uint32 {
		for parent[node] != node {
			parent[node] = parent[parent[node]]
			node = parent[node]
		}
		return node
	}
	nodes := make([]uint32, len(pairs))
	for i, pair := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a, b := skeletons.Add(Skeleton(pair[0])), skeletons.Add(Skeleton(pair[1]))
		for len(parent) < skeletons.Len() {
			parent = append(parent, uint32(len(parent)))
		}
		if a, b = root(a), root(b); skeletons.Word(b) < skeletons.Word(a) {
			a, b = b, a
		}
		parent[b], nodes[i] = a, a
	}
	families := make([]family, len(parent))
	for i, node := range nodes {
		f := &families[root(node)]
		f.members, f.name = append(f.members, i), skeletons.Word(root(node))
	}
	return slices.DeleteFunc(families, func(f family) bool { return f.members == nil }), nil
}

// prepare sorts the members by source, and sets the size and the lot.
func (f *family) prepare(pairs []Pair, o SplitOptions) {
	slices.SortStableFunc(f.members, func(a, b int) int { return cmp.Compare(pairs[a][0], pairs[b][0]) })
	for i, member := range f.members {
		if !o.CountSources || i == 0 || pairs[member][0] != pairs[f.members[i-1]][0] {
			f.size++
		}
	}
	hash := fnv.New64a()
	hash.Write([]byte(f.name))
	f.lot = numeric.Mix(numeric.Mix(hash.Sum64(), 0), numeric.Mix(o.Seed, 0))
	f.lot = numeric.Mix(f.lot, 0) // or another seed would only start elsewhere in the same order
}

// draw takes the first families that fit a set of the given size, and returns the rest too.
func draw(families []family, size int) (members []int, rest []family) {
	room := size
	for _, f := range families {
		if f.size <= min(room, max(size/familyShare, smallFamily)) {
			members, room = append(members, f.members...), room-f.size
		} else {
			rest = append(rest, f)
		}
	}
	return members, rest
}
