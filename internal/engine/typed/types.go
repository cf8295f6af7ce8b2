package typed

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
)

// mostConstraints bounds the time that checking one variable takes. The commonest are kept.
const mostConstraints = 64

// A typeTable holds constraints, each a source and a target type expression, and the types of
// variables, each a list of constraints of which a filler must meet one.
type typeTable struct {
	atoms       []atom
	constraints []constraint
	members     []uint32 // the constraints of the types, end to end
	ends        []uint32 // by type

	places map[uint64]uint32 // of the constraints, while learning
}

// A constraint gives the places in the atoms where its two expressions begin, and where the second ends.
type constraint struct{ source, target, end uint32 }

// A tally says how many pairs of examples have given a variable a constraint.
type tally struct{ constraint, count uint32 }

// count adds a constraint to the tallies of a variable, which it keeps sorted by constraint.
func (t *typeTable) count(tallies []tally, source, target []atom) []tally {
	hash := hashSides(source, target)
	place, known := t.places[hash]
	if !known {
		if t.places == nil {
			t.places = map[uint64]uint32{}
		}
		place, t.places[hash] = uint32(len(t.constraints)), uint32(len(t.constraints))
		start := uint32(len(t.atoms))
		t.atoms = append(append(t.atoms, source...), target...)
		t.constraints = append(t.constraints, constraint{start, start + uint32(len(source)), uint32(len(t.atoms))})
	}
	i, found := slices.BinarySearchFunc(tallies, place, func(t tally, place uint32) int { return cmp.Compare(t.constraint, place) })
	if !found {
		tallies = slices.Insert(tallies, i, tally{constraint: place})
	}
	tallies[i].count++
	return tallies
}

// add returns a new type, of the commonest of some constraints.
func (t *typeTable) add(tallies []tally) uint32 {
	slices.SortStableFunc(tallies, func(a, b tally) int { return cmp.Compare(b.count, a.count) })
	for _, tally := range tallies[:min(len(tallies), mostConstraints)] {
		t.members = append(t.members, tally.constraint)
	}
	t.ends = append(t.ends, uint32(len(t.members)))
	return uint32(len(t.ends) - 1)
}

func (t *typeTable) constraintsOf(variableType uint32) []uint32 {
	if variableType == 0 {
		return t.members[:t.ends[0]]
	}
	return t.members[t.ends[variableType-1]:t.ends[variableType]]
}

func (t *typeTable) expressions(place uint32) (source, target []atom) {
	c := t.constraints[place]
	return t.atoms[c.source:c.target], t.atoms[c.target:c.end]
}

func (t *typeTable) encode(w *flat.Writer) {
	flat.Put(w, t.atoms)
	flat.Put(w, t.constraints)
	flat.Put(w, t.members)
	flat.Put(w, t.ends)
}

func decodeTypes(r *flat.Reader) typeTable {
	return typeTable{atoms: flat.Get[atom](r), constraints: flat.Get[constraint](r), members: flat.Get[uint32](r), ends: flat.Get[uint32](r)}
}
