package typed

import (
	"cmp"
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Language says what the symbols of one side are, and where their types come from.
type Language struct {
	Words *vocab.Vocabulary
	Units Units
	// Types are read from a file, or made from a tagger. If nil, classes are learned from the text.
	Types *Types
	// Concepts, if not nil, names further types of a word, from a thesaurus.
	Concepts func(word string) []string
}

// Types are a lattice by name.
type Types struct {
	// OfWord has the types directly above each word or suffix, in lower case.
	OfWord map[string][]string
	// OfType has those directly above each type. They make no cycle.
	OfType map[string][]string
}

const (
	// suffixName is the type of a suffix that has no other.
	suffixName = "SUFFIX"
	// Two clusterings stand for parts of speech and their subgroups.
	coarseClasses, fineClasses = 12, 48
	// symbolsPerClass keeps the classes of a small text from being single words.
	symbolsPerClass = 400
	// reservedClasses are those of the ids that no text has.
	reservedClasses = 3
)

// lattice returns the lattice over an alphabet, given the text in its symbols.
func (l *Language) lattice(ctx context.Context, a *Alphabet, sentences [][]uint32) (*lattice, error) {
	d := newDraft(a.symbols.Len())
	types := cmp.Or(l.Types, &Types{})
	if l.Types == nil {
		if err := d.cluster(ctx, sentences); err != nil {
			return nil, err
		}
	}
	for symbol := range d.symbols {
		if l.Types != nil {
			d.linkAll(symbol, l.Types.OfWord[a.name(symbol)], l.Types)
		}
		if a.isSuffix(symbol) && len(d.parents[symbol]) == 0 {
			d.linkAll(symbol, []string{suffixName}, types)
		}
		if l.Concepts != nil {
			d.linkAll(symbol, l.Concepts(a.name(symbol)), &Types{})
		}
	}
	return d.finish(), nil
}

// linkAll puts a node under some types, and those that are new under theirs.
func (d *draft) linkAll(node uint32, parents []string, types *Types) {
	for _, name := range parents {
		_, known := d.types.ID(name)
		parent := d.node(name)
		if d.link(node, parent); !known {
			d.linkAll(parent, types.OfType[name], types)
		}
	}
}

// cluster puts each symbol under a coarse and a fine class of those that are used like it.
func (d *draft) cluster(ctx context.Context, sentences [][]uint32) error {
	running := 0
	for _, sentence := range sentences {
		running += len(sentence)
	}
	for level, most := range [...]int{coarseClasses, fineClasses} {
		classes, err := learn.WordClasses(ctx, sentences, int(d.symbols), reservedClasses+min(most, 2+running/symbolsPerClass))
		if err != nil {
			return err
		}
		for symbol, class := range classes {
			if class >= reservedClasses {
				d.link(uint32(symbol), d.node(fmt.Sprintf("CLASS%d.%d", level, class)))
			}
		}
	}
	return nil
}
