// Package grammar generates a translation from a bag of lemmas, by a template grammar that is
// induced from the target text (Carl, Schmidt and Schütz 2005).
//
// Each word of the corpus that has dependents gives a template: its lemma, among variables that
// stand for the constituents below it. The template is filed under its bag, which is the lemma
// and the sorted types of the variables. To translate, the bags of the source tree select
// templates, from the leaves up, and the tree is the structural constraint on how they nest. The
// pipeline then inflects the lemmas. A word costs a fixed number of look-ups and joins.
//
// The paper regenerates sentences from their own bags, and leaves translation open. Here the
// brackets come from dependency trees, a template with a part of speech for its lemma serves
// where the lemma has few, and a bag with no template keeps the source's order. A bag has no
// order for the matcher of package template to follow, so only its type and its index are used.
package grammar

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/template"
)

// The constants of a target pattern.
const (
	headSymbol uint32 = iota
	supportSymbol
)

// A Model is a template grammar. It is safe for concurrent use.
type Model struct {
	shared    *monolingual.Model
	classes   []uint32
	support   lattice.Support
	templates *template.Set // their examples are corpus sentences, plus 1
}

// Train induces the grammar of a corpus.
func Train(ctx context.Context, shared *monolingual.Model) (*Model, error) {
	m := &Model{shared: shared, classes: lattice.Classes(shared), support: lattice.FindSupport(shared)}
	var templates template.Collector
	// The memory's own sentences come last, and they are the ones that can be cited.
	for sentence := shared.Len() - 1; sentence >= 0; sentence-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.induce(&templates, sentence)
	}
	m.templates = template.NewSet(templates.Templates())
	return m, nil
}

func (m *Model) induce(templates *template.Collector, sentence int) {
	tree, tokens := m.shared.Tree(sentence), m.shared.Tokens(sentence)
	children, asks := tree.Children(), lattice.IsQuestion(m.shared, tokens)
	types := constituentTypes(tree, children, func(i int) (string, bool) { return tree[i].UPOS, tree[i].Feature("PronType") == "Int" })
	for head := range tree {
		var fillers []int
		support := -1
		for _, child := range children[head] {
			if m.support.Is(m.shared, tokens[child].Word()) && support < 0 {
				support = child
			} else if tree[child].UPOS != "PUNCT" {
				fillers = append(fillers, child)
			}
		}
		if len(fillers) == 0 || len(fillers) > template.MaxVariables {
			continue
		}
		t := template.Template{Types: sortByType(fillers, types), Examples: [template.Witnesses]uint32{uint32(sentence) + 1}}
		for i := range tree {
			switch variable := slices.Index(fillers, i); {
			case variable >= 0:
				t.Target = append(t.Target, template.Variable(variable))
			case i == head:
				t.Target = append(t.Target, headSymbol)
			case i == support:
				t.Target = append(t.Target, supportSymbol)
			}
		}
		for _, t.Source = range m.bags(tokens[head].Word(), labelOf(tree, head, asks), t.Types) {
			templates.Add(t)
		}
	}
}

// sortByType puts constituents into the order of a bag, and returns their types. Those of one
// type keep their order.
func sortByType(fillers []int, types []uint32) (sorted []uint32) {
	slices.SortStableFunc(fillers, func(a, b int) int { return cmp.Compare(types[a], types[b]) })
	for _, i := range fillers {
		sorted = append(sorted, types[i])
	}
	return sorted
}

// bags returns the source patterns of a head's templates: for its lemma, and for its part of
// speech. The types are spelled out in them, so that the index finds a bag at once.
func (m *Model) bags(head monolingual.Word, label uint32, types []uint32) [2][]uint32 {
	lexical := append(make([]uint32, 0, 3+2*len(types)), label, m.classes[head.Tag], head.Lemma+1)
	lexical = append(lexical, types...)
	for i := range types {
		lexical = append(lexical, template.Variable(i))
	}
	general := slices.Clone(lexical)
	general[2] = 0
	return [2][]uint32{lexical, general}
}

// The left-hand sides of templates.
const (
	inner uint32 = iota
	statement
	question
)

func labelOf(tree syntax.Tree, head int, asks bool) uint32 {
	switch {
	case tree[head].Head >= 0:
		return inner
	case asks:
		return question
	}
	return statement
}

// Encode appends the model to w.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.support)
	m.templates.Encode(w)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader, shared *monolingual.Model) *Model {
	return &Model{shared, lattice.Classes(shared), flat.GetValue[lattice.Support](r), template.Decode(r)}
}
