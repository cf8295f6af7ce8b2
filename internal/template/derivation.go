package template

import "iter"

// A Derivation translates the input from Start up to End, by a template and the derivations that
// fill its variables. A leaf has a template with no source, whose target is all constants.
type Derivation struct {
	Template
	Start, End int
	Fillers    []*Derivation // by variable
	Words      []uint32      // the whole translation
	Totals     Scores        // of all its templates
	Score      float32       // the weighted totals, and what Matcher.Fluency gave the words
	Note       int           // of a leaf, for whoever offered it
}

// IsLeaf reports whether the derivation came from Matcher.Leaves.
func (d *Derivation) IsLeaf() bool { return len(d.Source) == 0 }

// Written yields the words in order, each with the derivation whose own template has it.
func (d *Derivation) Written() iter.Seq2[uint32, *Derivation] {
	return func(yield func(uint32, *Derivation) bool) { d.write(yield) }
}

func (d *Derivation) write(yield func(uint32, *Derivation) bool) bool {
	for _, symbol := range d.Target {
		if i, variable := VariableOf(symbol); variable && !d.IsLeaf() {
			if !d.Fillers[i].write(yield) {
				return false
			}
		} else if !yield(symbol, d) {
			return false
		}
	}
	return true
}

// Constants returns the positions in the input that the derivation covers by itself, and not
// through a filler.
func (d *Derivation) Constants() (positions []int) {
	fillers := d.Fillers
	for at := d.Start; at < d.End; {
		if len(fillers) > 0 && fillers[0].Start == at {
			at, fillers = fillers[0].End, fillers[1:]
		} else {
			positions, at = append(positions, at), at+1
		}
	}
	return positions
}
