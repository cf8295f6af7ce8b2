package grammar

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/template"
)

const (
	// templateBonus is what a bag's surest template gains over the source's order.
	templateBonus = 1.5
	// orderWeight is the say of a template's probability, given its bag.
	orderWeight = 0.7
	// lemmaBonus favours a head whose own lemma was seen with the bag.
	lemmaBonus = 0.5
	// crossingCost is that of two constituents changing places.
	crossingCost = 0.3

	// generalCount is how many occurrences of a lemma its part of speech counts for.
	generalCount = 3
	// A constituent tries mostHeads translations of its head, mostTemplates for each of those, and
	// keeps mostPhrases. With longestPhrase, in units, they bound the cost of a word.
	mostHeads, mostTemplates, mostPhrases, longestPhrase = 5, 3, 6, 30
)

// A generator holds the constituents of one sentence, by their heads.
type generator struct {
	*Model
	lattice  *lattice.Lattice
	tree     syntax.Tree
	children [][]int
	types    []uint32
	spans    [][2]int
	phrases  [][]lattice.Phrase
}

// Arrange returns the drafts that the grammar generates.
func (m *Model) Arrange(s *monolingual.Sentence) []monolingual.Draft {
	l, tree := lattice.New(m.shared, s), s.Tree.Projective()
	g := generator{Model: m, lattice: l, tree: tree, children: tree.Children(), spans: make([][2]int, len(tree)), phrases: make([][]lattice.Phrase, len(tree))}
	g.types = constituentTypes(tree, g.children, func(unit int) (string, bool) {
		w := l.Words(unit)[0].Head()
		return m.shared.UPOS(w.Tag), m.shared.WordFeature(w, "PronType") == "Int"
	})
	for _, head := range slices.Backward(tree.TopDown()) {
		g.build(head)
	}
	return l.Drafts()
}

// build makes the constituent of a head, and offers it to the lattice.
func (g *generator) build(head int) {
	g.spans[head], g.phrases[head] = [2]int{head, head + 1}, g.lattice.Words(head)
	fillers := g.gather(head)
	if len(fillers) == 0 {
		return
	}
	heads := slices.Clone(g.lattice.Words(head))
	for _, p := range g.lattice.Expressions(head) {
		if _, ok := g.beside(head, p, fillers); ok {
			heads = append(heads, p)
		}
	}
	var phrases []lattice.Phrase
	for _, p := range lattice.Likeliest(heads, mostHeads) {
		rest, _ := g.beside(head, p, fillers)
		phrases = append(phrases, g.generate(head, p, rest)...)
	}
	g.phrases[head] = g.lattice.Best(phrases, mostPhrases)
	g.lattice.Offer(g.spans[head][0], g.spans[head][1], g.phrases[head]...)
}

// gather widens a head's span by its dependents, as far as the nearest anchored units.
func (g *generator) gather(head int) (fillers []int) {
	span := &g.spans[head]
	take := func(child int) {
		own := g.spans[child]
		wider := [2]int{min(span[0], own[0]), max(span[1], own[1])}
		if (own[0] == span[1] || own[1] == span[0]) && wider[1]-wider[0] <= longestPhrase &&
			len(fillers) < template.MaxVariables && g.lattice.Movable(wider[0], wider[1]) {
			*span, fillers = wider, append(fillers, child)
		}
	}
	firstAfter, _ := slices.BinarySearch(g.children[head], head)
	for _, child := range slices.Backward(g.children[head][:firstAfter]) {
		take(child)
	}
	for _, child := range g.children[head][firstAfter:] {
		take(child)
	}
	slices.Sort(fillers)
	return fillers
}

// beside returns the fillers that a translation of the head leaves to translate. It fails if the
// translation covers only part of one, or reaches beyond them.
func (g *generator) beside(head int, translation lattice.Phrase, fillers []int) (rest []int, ok bool) {
	end := head + 1
	if o := translation.Option(); o != nil {
		end = head + o.Covers
	}
	ok = end == head+1
	for _, i := range fillers {
		ok = ok || g.spans[i][1] == end
		if i < head || i >= end {
			rest = append(rest, i)
		}
	}
	return rest, ok
}

// generate returns the phrases of one bag. The fillers are in the source's order, and it sorts them.
func (g *generator) generate(head int, translation lattice.Phrase, fillers []int) []lattice.Phrase {
	var slots [][]lattice.Phrase
	for _, i := range fillers {
		slots = append(slots, g.phrases[i])
	}
	place, _ := slices.BinarySearch(fillers, head)
	phrases := g.lattice.Join(slices.Insert(slots, place, []lattice.Phrase{translation}), mostPhrases)
	bags := g.bags(translation.Head(), labelOf(g.tree, head, g.lattice.Asks()), sortByType(fillers, g.types))
	for _, r := range g.rules(bags) {
		phrases = append(phrases, g.fill(r, head, translation, fillers)...)
	}
	return phrases
}

// A rule is a template, with its probability for one bag.
type rule struct {
	template.Template
	probability, bonus float32
}

// rules returns the likeliest templates of a bag. Those of its lemma are smoothed by those of
// its part of speech.
func (m *Model) rules(bags [2][]uint32) (rules []rule) {
	var seen float32
	first, end := m.templates.Find(bags[0])
	for i := first; i < end; i++ {
		t := m.templates.At(i)
		seen += float32(t.Count)
		if len(rules) < mostTemplates {
			rules = append(rules, rule{t, float32(t.Count), lemmaBonus})
		}
	}
	first, end = m.templates.Find(bags[1])
	for i := first; i < min(end, first+mostTemplates); i++ {
		t := m.templates.At(i)
		same := slices.IndexFunc(rules, func(r rule) bool { return slices.Equal(r.Target, t.Target) })
		if same < 0 {
			same, rules = len(rules), append(rules, rule{Template: t})
		}
		rules[same].probability += float32(generalCount * numeric.Exp(float64(t.Scores[template.Forward])))
	}
	for i := range rules {
		rules[i].probability /= seen + generalCount
	}
	slices.SortStableFunc(rules, func(a, b rule) int { return cmp.Compare(b.probability, a.probability) })
	return rules[:min(len(rules), mostTemplates)]
}

// fill puts a head and its fillers, in the order of their bag, into a template.
func (g *generator) fill(r rule, head int, translation lattice.Phrase, fillers []int) []lattice.Phrase {
	var support lattice.Phrase
	if slices.Contains(r.Target, supportSymbol) {
		var ok bool
		if support, translation, ok = g.support.Split(g.shared, translation); !ok {
			return nil
		}
	}
	var slots [][]lattice.Phrase
	var order []int
	for _, symbol := range r.Target {
		switch i, variable := template.VariableOf(symbol); {
		case variable:
			slots, order = append(slots, g.phrases[fillers[i]]), append(order, fillers[i])
		case symbol == headSymbol:
			slots, order = append(slots, []lattice.Phrase{translation}), append(order, head)
		default:
			slots = append(slots, []lattice.Phrase{support})
		}
	}
	bonus := templateBonus + r.bonus + float32(orderWeight*numeric.Log32(r.probability)) - float32(crossingCost*float32(lattice.Crossings(order)))
	phrases := g.lattice.Join(slots, mostPhrases)
	for i, p := range phrases {
		phrases[i] = p.Citing(r.Examples[0]-1, bonus)
	}
	return phrases
}
