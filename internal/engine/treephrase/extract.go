package treephrase

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/vocab"
	"github.com/precedent-mt/precedent/store"
)

// A parsed is an example with its tree and its links.
type parsed struct {
	example    uint32
	source     []string
	target     []uint32
	dependents [][]int // per source token, in order
	links      []set   // per source token, its target words
}

// Extract parses the examples that the model has aligned, and collects their tree-phrases.
// It calls progress with the number of examples read.
func Extract(ctx context.Context, m *model.Model, a *syntax.Analyser, examples iter.Seq2[store.Example, error], threads int, progress func(done int)) (*Table, error) {
	c, done := collector{words: vocab.New()}, 0
	err := model.ParseEach(ctx, threads, examples, func(e *store.Example) (parsed, bool) { return parse(m, a, e), true }, func(batch []parsed) {
		for i := range batch {
			c.add(&batch[i])
		}
		done += len(batch)
		progress(done)
	})
	if err != nil {
		return nil, err
	}
	return c.table(), nil
}

// parse returns no words for an example that lacks an alignment or a tree. It goes back from
// the model's words to tokens, which undoes split compounds and any reordering.
func parse(m *model.Model, a *syntax.Analyser, e *store.Example) parsed {
	layout, ok := m.Layout(e)
	if !ok {
		return parsed{}
	}
	sentence := m.PlainSource(e.Source)
	tree := a.Tree(sentence)
	if a.Model == nil && !slices.ContainsFunc(tree, func(w syntax.Word) bool { return w.UPOS != "X" }) {
		return parsed{} // the flat tree that stands in for a supplied one
	}
	p := parsed{e.ID, m.Source.SourceKeys(sentence), layout.Target.Words, tree.Children(), make([]set, len(tree))}
	for word, i := range layout.SourceIndexes(sentence) {
		for j := range p.target {
			if layout.Linked(word, j) {
				p.links[i].add(j)
			}
		}
	}
	return p
}

// A collector holds every occurrence of a tree-phrase, in order of example.
type collector struct {
	words             *vocab.Vocabulary
	treelets, phrases lists[cell]
	examples          []uint32
}

func (c *collector) add(p *parsed) {
	var treelet, phrase []cell
	for root, dependents := range p.dependents {
		left, _ := slices.BinarySearch(dependents, root)
		order := slices.Concat([]int{root}, dependents)
		slices.Reverse(order[1 : 1+left])
		var linked set
		for _, i := range order {
			linked = linked.union(p.links[i])
		}
		if len(dependents) == 0 || linked.len() == 0 {
			continue
		}
		treelet, phrase = treelet[:0], phrase[:0]
		for _, i := range order {
			treelet = append(treelet, cell{symbolOf(c.words.Add(p.source[i]), i-root), int32(i - root)})
		}
		places := linked.members()
		for _, j := range places {
			phrase = append(phrase, cell{p.target[j], int32(j - places[0])})
		}
		c.treelets.add(treelet...)
		c.phrases.add(phrase...)
		c.examples = append(c.examples, p.example)
	}
}

// table sorts the occurrences, and merges those that are alike.
func (c *collector) table() *Table {
	order := make([]int, len(c.examples))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		if byTreelet := compareCells(c.treelets.at(a), c.treelets.at(b)); byTreelet != 0 {
			return byTreelet
		}
		return cmp.Or(compareCells(c.phrases.at(a), c.phrases.at(b)), a-b)
	})
	t := &Table{words: c.words}
	for n, i := range order {
		newTreelet := n == 0 || !slices.Equal(c.treelets.at(i), c.treelets.at(order[n-1]))
		if newTreelet {
			t.treelets.add(c.treelets.at(i)...)
			t.phraseEnds = append(t.phraseEnds, 0)
		}
		if newTreelet || !slices.Equal(c.phrases.at(i), c.phrases.at(order[n-1])) {
			t.phrases.add(c.phrases.at(i)...)
			t.examples.add()
			t.phraseEnds[len(t.phraseEnds)-1] = uint32(t.phrases.len())
		}
		t.examples.items = append(t.examples.items, c.examples[i])
		t.examples.ends[t.examples.len()-1]++
	}
	return t
}

// compareCells orders by all the words first, and only then by their offsets.
func compareCells(a, b []cell) int {
	if byWords := slices.CompareFunc(a, b, func(x, y cell) int { return cmp.Compare(x.symbol, y.symbol) }); byWords != 0 {
		return byWords
	}
	return slices.CompareFunc(a, b, func(x, y cell) int { return cmp.Compare(x.offset, y.offset) })
}
