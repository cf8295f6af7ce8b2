package treelet

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

func parseOf(heads []int) (text.Sentence, syntax.Tree) {
	parse := make(syntax.Tree, len(heads))
	for i, head := range heads {
		parse[i].Head = head
	}
	return text.Sentence{Tokens: make([]text.Token, len(heads))}, parse
}

func ascending(n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, i)
	}
	return numbers
}

func treeOf(words []uint32, heads []int, supplies ...phrasal.Supply) *Tree {
	s, parse := parseOf(heads)
	return NewTree(s, parse, words, ascending(len(words)), supplies)
}

// randomHeads returns a tree whose arcs may cross.
func randomHeads(random *rand.Rand, n int) []int {
	heads, order := make([]int, n), random.Perm(n)
	heads[order[0]] = -1
	for k := 1; k < n; k++ {
		heads[order[k]] = order[random.IntN(k)]
	}
	return heads
}

func pairOf(source, target []uint32, links ...[2]int) *bitext.Pair {
	p := &bitext.Pair{Facts: bitext.Facts{Weight: 1}}
	p.Source = bitext.Sentence{Words: source, Forms: make([]bitext.Form, len(source))}
	p.Target = bitext.Sentence{Words: target, Forms: make([]bitext.Form, len(target))}
	var all []align.Link
	for _, link := range links {
		all = append(all, align.Link{Source: uint16(link[0]), Target: uint16(link[1])})
	}
	p.SetLinks(all)
	return p
}

// projected returns an example whose target words are their places plus one.
func projected(heads []int, targetLength int, links ...[2]int) *example {
	source, target := make([]uint32, len(heads)), make([]uint32, targetLength)
	for j := range target {
		target[j] = uint32(j + 1)
	}
	e := &example{Tree: treeOf(source, heads), pair: pairOf(source, target, links...)}
	e.project(func(uint32) int { return 1 })
	return e
}

// bracket reads a tree off in order, with each head's dependents in brackets.
func bracket(t *target, names []string, head int) string {
	var parts []string
	for j, w := range t.words {
		switch {
		case j == head && w.word == blank:
			parts = append(parts, "*")
		case j == head:
			parts = append(parts, names[w.word-1])
		case int(w.head) == head:
			parts = append(parts, "("+bracket(t, names, j)+")")
		}
	}
	return strings.Join(parts, " ")
}

// Figure 2 of the paper: "startup properties and options".
func TestProjectionAndReattachment(t *testing.T) {
	names, heads := strings.Fields("propriétés et options de démarrage"), []int{1, 2, -1, 2}
	links := [][2]int{{0, 4}, {1, 0}, {2, 1}, {3, 2}, {0, 3}}
	e := projected(heads, len(names), links...)
	const want = "(propriétés) et (options) ((de) démarrage)"
	if got := bracket(&e.target, names, e.root()); got != want {
		t.Errorf("got %s", got)
	}

	for j := range e.words {
		e.words[j].loose = true
	}
	for _, i := range slices.Backward(e.upward) {
		e.projectNode(i, func(uint32) int { return 1 })
	}
	if got := bracket(&e.target, names, e.root()); got != "(propriétés ((de) démarrage)) et (options)" {
		t.Errorf("before reattachment: %s", got)
	}

	e = projected(heads, len(names), links[:4]...)
	if got := bracket(&e.target, names, e.root()); got != want {
		t.Errorf("with no link for de: %s", got)
	}
}

func TestProjectedTreesReadOffAsTheSentence(t *testing.T) {
	random, names := rand.New(rand.NewPCG(1, 2)), strings.Fields("a b c d e f g h i j")
	for range 2000 {
		n, length := 1+random.IntN(9), 1+random.IntN(len(names))
		links := make([][2]int, 1+random.IntN(12))
		for k := range links {
			links[k] = [2]int{random.IntN(n), random.IntN(length)}
		}
		e := projected(randomHeads(random, n), length, links...)
		got := bracket(&e.target, names, -1)
		if strings.NewReplacer("(", "", ")", "").Replace(got) != strings.Join(names[:length], " ") {
			t.Fatalf("links %v give %s", links, got)
		}
	}
}

func TestExtraction(t *testing.T) {
	// "he does not smoke", where "does" and "guère" have no link.
	names := strings.Fields("il ne fume pas guère")
	e := projected([]int{3, 3, 3, -1}, len(names), [2]int{0, 0}, [2]int{2, 1}, [2]int{2, 3}, [2]int{3, 2})
	wild := func(m match) match { m.wildcard = true; return m }
	for _, c := range []struct {
		match match
		tight bool
		want  string
	}{
		{single(0), false, "il"},
		{single(1), false, "*"},
		{single(2), false, ""}, // its two words are not connected
		{single(3).with(2), false, "(ne) fume (pas (guère))"},
		{single(3).with(2), true, "(ne) fume (pas)"},
		{single(3).with(1), false, "fume"},
		{wild(single(3).with(2)), true, "(ne) * (pas)"},
		{wild(single(3).with(0).with(1)), false, "(il) *"},
		{wild(single(3).with(0)), false, ""},
	} {
		var x extractor
		got := ""
		if x.extract(e, &c.match, c.tight) {
			got = bracket(&x.target, names, x.root())
		}
		if got != c.want {
			t.Errorf("%+v gives %q, not %q", c.match, got, c.want)
		}
	}
}

func TestMatchesAreTheConnectedSets(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		n, size := 1+random.IntN(10), 1+random.IntN(MaxSize)
		tree := treeOf(make([]uint32, n), randomHeads(random, n))
		var got, want []uint
		for root := range n {
			for _, m := range tree.appendMatches(nil, root, size) {
				var set uint
				for _, i := range m.nodes() {
					set |= 1 << i
				}
				if !m.wildcard {
					got = append(got, set)
				}
			}
		}
		for set := range uint(1) << n {
			tops := 0
			for i, node := range tree.nodes {
				tops += numeric.OneIf(set>>i&1 != 0 && (node.head < 0 || set>>node.head&1 == 0))
			}
			if tops == 1 && bits.OnesCount(set) <= size {
				want = append(want, set)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("got %b, want %b", got, want)
		}
	}
}

func TestTreeOverReorderedWordsAndCompounds(t *testing.T) {
	s, parse := parseOf([]int{1, 2, -1})
	tree := NewTree(s, parse, []uint32{30, 10, 20, 21}, []int{2, 0, 1, 1}, nil)
	var got [][3]int
	for _, n := range tree.nodes {
		got = append(got, [3]int{int(n.word), int(n.head), int(n.position)})
	}
	if want := [][3]int{{10, 2, 1}, {20, 2, 2}, {21, 3, 3}, {30, -1, 0}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
