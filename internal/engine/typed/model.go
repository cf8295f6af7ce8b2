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
	Weigh func(templates []template.Template, links func(source, target uint32) int)
	// Progress is told of each round that ends. It may be nil.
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

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	m.Templates.Encode(w)
	m.Source.encode(w)
	m.Target.encode(w)
	m.lattices[source].encode(w)
	m.lattices[target].encode(w)
	m.types.encode(w)
}

// Decode reads what Encode wrote, without copying it. The caller checks r.Err.
func Decode(r *flat.Reader) *Model {
	return &Model{
		Templates: template.Decode(r), Source: decodeAlphabet(r), Target: decodeAlphabet(r),
		lattices: [2]*lattice{decodeLattice(r), decodeLattice(r)}, types: decodeTypes(r),
	}
}
