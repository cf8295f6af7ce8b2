package treephrase

import (
	"slices"
	"sort"

	"github.com/RoaringBitmap/roaring/v2"
)

// A Policy says how the gaps of a unit may differ from those that it was learned with. Its
// words always keep their order.
type Policy string

// The policies. Limited is for elastic phrases only.
const (
	Exact   Policy = "exact"   // not at all
	Limited Policy = "limited" // they may shrink, or grow up to mostStretch times
	Relaxed Policy = "relaxed" // freely
)

// mostStretch is the paper's. As there, the gap between neighbours is 1.
const mostStretch = 3

// noWord is a source word that no treelet has.
const noWord = 1<<31 - 1

// A placement is a root and its dependents in a sentence. Treelets that differ only in their
// gaps may share one.
type placement struct {
	root  int
	words set // the root too
}

// An offer is an elastic phrase that a placed treelet proposes.
type offer struct {
	phrase    []cell
	signature uint64
	example   uint32
}

// signatureOf gives each word one of 64 bits, so that most phrases are ruled out at a glance.
func signatureOf(word uint32) uint64 { return 1 << (word * 0x9e3779b1 >> 26) }

// Matches are the treelets found in a source sentence, in order of their roots.
type Matches struct {
	placements []placement
	offers     [][]offer // per placement
}

// Match finds the treelets of a sentence, given as its source keys. It passes over
// tree-phrases whose examples have all been removed.
func (t *Table) Match(source []string, policy Policy, removed *roaring.Bitmap) *Matches {
	w := walk{Table: t, policy: policy, removed: removed, seen: map[placement]int{}}
	for _, key := range source[:min(len(source), MaxWords)] {
		word, ok := t.words.ID(key)
		if !ok {
			word = noWord
		}
		w.sentence = append(w.sentence, word)
	}
	for w.root = range w.sentence {
		w.descend(0, t.treelets.len(), 0, w.root, set{})
	}
	return &w.found
}

// A walk goes down the sorted treelets as down a trie.
type walk struct {
	*Table
	policy   Policy
	removed  *roaring.Bitmap
	sentence []uint32
	root     int
	seen     map[placement]int
	found    Matches
}

// descend takes the treelets from low up to high, whose first depth words lie at the places
// taken, and goes on with those whose next word is the one at a place.
func (w *walk) descend(low, high, depth, place int, taken set) {
	symbol := symbolOf(w.sentence[place], place-w.root)
	low += sort.Search(high-low, func(i int) bool { return w.treelets.at(low + i)[depth].symbol >= symbol })
	high = low + sort.Search(high-low, func(i int) bool { return w.treelets.at(low + i)[depth].symbol > symbol })
	taken.add(place)
	for ; low < high && len(w.treelets.at(low)) == depth+1; low++ {
		if exact, ok := w.placeExactly(w.treelets.at(low)); ok {
			w.offer(low, exact)
		} else if w.policy != Exact {
			w.offer(low, taken)
		}
	}
	if low == high {
		return
	}
	// Of several words that are alike, the nearest leaves the most room for the rest.
	for i := place - 1; i >= 0 && place <= w.root; i-- {
		if !slices.Contains(w.sentence[i+1:place], w.sentence[i]) {
			w.descend(low, high, depth+1, i, taken)
		}
	}
	right := max(place, w.root) + 1
	for i := right; i < len(w.sentence); i++ {
		if !slices.Contains(w.sentence[right:i], w.sentence[i]) {
			w.descend(low, high, depth+1, i, taken)
		}
	}
}

func (w *walk) placeExactly(treelet []cell) (places set, ok bool) {
	for _, c := range treelet {
		i := w.root + int(c.offset)
		if i < 0 || i >= len(w.sentence) || w.sentence[i] != c.symbol>>1 {
			return set{}, false
		}
		places.add(i)
	}
	return places, true
}

// offer records the phrases of a treelet, each with the newest example that has it.
func (w *walk) offer(treelet int, places set) {
	p := placement{w.root, places}
	n, ok := w.seen[p]
	if !ok {
		n, w.seen[p] = len(w.found.placements), len(w.found.placements)
		w.found.placements, w.found.offers = append(w.found.placements, p), append(w.found.offers, nil)
	}
	for i, end := bounds(w.phraseEnds, treelet); i < end; i++ {
		for _, example := range slices.Backward(w.examples.at(i)) {
			if w.removed.Contains(example) {
				continue
			}
			o := offer{phrase: w.phrases.at(i), example: example}
			for _, c := range o.phrase {
				o.signature |= signatureOf(c.symbol)
			}
			w.found.offers[n] = append(w.found.offers[n], o)
			break
		}
	}
}
