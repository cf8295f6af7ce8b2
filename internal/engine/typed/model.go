// Package typed learns translation templates with type constraints (Cicekli 2005).
//
// Two examples are compared on each side, as a match sequence of similarities and differences. If
// both sides have n differences, and atomic templates learned earlier tell how n-1 of them
// correspond, then the differences become variables, and their halves become atomic templates. A
// variable's type is the least generalisation of the two halves in a lattice of the language's
// symbols, with nullor for a symbol that has no partner.
//
// It departs from the paper in four ways. Examples are filed under their sources with a gap or two,
// and each is compared with a few of those filed with it, so the cost is about linear in their
// number. Atomic templates are compared in their turn, which gives templates for the parts of
// sentences. Templates that differ only in their types are one, whose variables take any of those.
// And a lattice that no file gives is made of a tagger's tags, learned classes or a thesaurus.
package typed

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/template"
)

// A Model is templates over two alphabets, with their types. It is safe for concurrent use.
type Model struct {
	Templates      *template.Set
	Source, Target *Alphabet
	lattices       [2]*lattice
	types          typeTable
}

// Options say how to learn.
type Options struct {
	Source, Target Language
	// Rounds is 1 to compare only examples, 2 to compare the atomic templates that they give, and so on.
	Rounds  int
	Threads int
	// Weigh adds scores to the templates, given how often a word aligner links two symbols. It may be nil.
	Weigh    func(templates []template.Template, links func(source, target uint32) int)
	Progress func(done, total int)
}

// Train learns from examples, whose source words must be as written. Their links are not used.
func Train(ctx context.Context, pairs []bitext.Pair, o Options) (*Model, error) {
	m, examples := &Model{}, make([]example, len(pairs))
	var alphabets [2]*Alphabet
	for side, language := range [...]Language{o.Source, o.Target} {
		sentences := make([][]uint32, len(pairs))
		for i := range pairs {
			sentences[i] = [...][]uint32{pairs[i].Source.Words, pairs[i].Target.Words}[side]
		}
		var err error
		if alphabets[side], sentences, err = newAlphabet(ctx, language.Units, language.Words, sentences); err != nil {
			return nil, err
		}
		if m.lattices[side], err = language.lattice(ctx, alphabets[side], sentences); err != nil {
			return nil, err
		}
		for i, symbols := range sentences {
			examples[i].sides[side], examples[i].id = symbols, pairs[i].Example
		}
	}
	m.Source, m.Target = alphabets[source], alphabets[target]
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	l, err := learnTemplates(ctx, examples, m.lattices, o.Rounds, o.Progress)
	if err != nil {
		return nil, err
	}
	templates := l.finish()
	if o.Weigh != nil {
		links, err := m.countLinks(ctx, examples, o.Threads)
		if err != nil {
			return nil, err
		}
		o.Weigh(templates, func(source, target uint32) int { return int(links[[2]uint32{source, target}]) })
	}
	m.Templates, m.types = template.NewSet(templates), l.types
	return m, nil
}

// countLinks aligns the symbols of the examples, and counts as [bitext.Corpus.Links] does.
func (m *Model) countLinks(ctx context.Context, examples []example, threads int) (map[[2]uint32]uint32, error) {
	var pairs []align.Pair
	for _, e := range examples {
		if max(len(e.sides[source]), len(e.sides[target])) <= bitext.MaxWords {
			pairs = append(pairs, align.Pair{Source: e.sides[source], Target: e.sides[target]})
		}
	}
	_, links, err := align.Train(ctx, pairs, m.Source.symbols, m.Target.symbols, align.Options{Threads: threads})
	counts := map[[2]uint32]uint32{}
	count := func(source, target uint32) {
		counts[[2]uint32{source, target}]++
		counts[[2]uint32{source, bitext.AnyWord}]++
		counts[[2]uint32{bitext.AnyWord, target}]++
	}
	for i := range links {
		var linked [2][bitext.MaxWords]bool
		for _, link := range links[i] {
			linked[source][link.Source], linked[target][link.Target] = true, true
			count(pairs[i].Source[link.Source], pairs[i].Target[link.Target])
		}
		for at, symbol := range pairs[i].Source {
			if !linked[source][at] {
				count(symbol, bitext.NoWord)
			}
		}
		for at, symbol := range pairs[i].Target {
			if !linked[target][at] {
				count(bitext.NoWord, symbol)
			}
		}
	}
	return counts, err
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	m.Templates.Encode(w)
	m.Source.encode(w)
	m.Target.encode(w)
	m.lattices[source].encode(w)
	m.lattices[target].encode(w)
	m.types.encode(w)
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Model {
	return &Model{
		Templates: template.Decode(r), Source: decodeAlphabet(r), Target: decodeAlphabet(r),
		lattices: [2]*lattice{decodeLattice(r), decodeLattice(r)}, types: decodeTypes(r),
	}
}
