package dictionary

import (
	"cmp"
	"slices"
)

// What a guess counts for, beside an entry for the word itself.
const (
	relativeWeight = 0.5
	compoundWeight = 0.5
)

// Guess is [Dictionary.Lookup] for one word that may be no headword. It then has the senses of
// its relatives, or those of the parts of a compound, one after the other. Such senses have
// the headword or the last part as their Lemma, are not inflected to suit the word, and have
// weights that add up to less than 1.
func (d *Dictionary) Guess(key string) []Sense {
	senses := d.Lookup(key)
	if len(senses) > 0 {
		return senses
	}
	relatives := d.relativesOf(key)
	for _, relative := range relatives {
		for _, s := range d.Lookup(relative) {
			s.Lemma, s.Weight = cmp.Or(s.Lemma, relative), s.Weight*relativeWeight/float32(len(relatives))
			senses = append(senses, s)
		}
	}
	if len(senses) == 0 {
		senses = d.compoundSenses(key)
	}
	slices.SortStableFunc(senses, func(a, b Sense) int { return cmp.Compare(b.Weight, a.Weight) })
	return senses
}

func (d *Dictionary) compoundSenses(key string) (senses []Sense) {
	const sensesOfPart = 2
	first, last, ok := d.splitCompound(key)
	if !ok {
		return nil
	}
	modifiers, heads := d.Lookup(first), d.Lookup(last)
	for _, modifier := range modifiers[:min(len(modifiers), sensesOfPart)] {
		for _, s := range heads[:min(len(heads), sensesOfPart)] {
			s.Target, s.Lemma, s.Weight = modifier.Target+" "+s.Target, cmp.Or(s.Lemma, last), s.Weight*modifier.Weight*compoundWeight
			senses = append(senses, s)
		}
	}
	return senses
}
