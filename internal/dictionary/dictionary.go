// Package dictionary holds bilingual dictionaries: from a headword of one or more words to
// its senses, the likeliest first.
//
// A [Builder] turns entries into a few flat arrays, so a stored dictionary is usable at once
// whatever its size, and a look-up is one hash probe for each dictionary that was merged.
//
// Headwords are matched by the keys of their tokens, as the source language's tokenizer
// gives them, so case does not matter. An inflected form that the file lists is a headword
// like any other, whose senses name its lemma.
package dictionary

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// MaxWords is the most tokens in a headword. What is longer is an example of use.
const MaxWords = 6

// A Sense is one translation of a headword.
type Sense struct {
	// Target is text of one or more words, as the file spells it, with no "to" before a verb
	// and no remarks or placeholders.
	Target string
	POS    string // a tag of Universal Dependencies, such as NOUN, or ""
	Gender string // of the headword: Masc, Fem, Neut or ""
	// Lemma is set if the headword is an inflected form: it is the headword that it is a form
	// of. Target is then inflected too.
	Lemma string
	// Weight is the sense's share among those of its headword. The shares add up to 1.
	Weight float32
	// Capital says that the headword is written with one, as German nouns and names are.
	Capital bool
}

// A Dictionary is one or more imported files. It is safe for concurrent use, and its
// strings borrow the stored bytes.
type Dictionary struct{ volumes []*volume }

// A volume is one file. The senses of headword i are senses[starts[i]:starts[i+1]].
type volume struct {
	headwords, targets, labels *vocab.Vocabulary
	starts                     []uint32
	senses                     []record
	bySkeleton                 []uint32 // the headwords of one word
	runTogether                bool     // its targets have lost their spaces
}

// A record is a stored sense.
type record struct {
	Target      uint32
	Lemma       uint32 // a headword's number plus 1, or 0
	Weight      float32
	POS, Gender uint8 // labels
	Capital     uint8
	_           uint8
}

// Decode reads what [Builder.Encode] wrote, in constant time. The caller checks r.Err.
func Decode(r *flat.Reader) *Dictionary {
	v := &volume{headwords: vocab.Decode(r), targets: vocab.Decode(r), labels: vocab.Decode(r)}
	v.starts, v.senses = flat.Get[uint32](r), flat.Get[record](r)
	v.bySkeleton, v.runTogether = flat.Get[uint32](r), flat.GetValue[bool](r)
	if !r.Require(len(v.starts) == v.headwords.Len()+1 && int(v.starts[len(v.starts)-1]) == len(v.senses)) {
		return &Dictionary{}
	}
	return &Dictionary{[]*volume{v}}
}

// Merge returns a dictionary with the senses of all. Each that has a headword has an equal
// say in their order, and an earlier one wins a tie.
func Merge(dictionaries ...*Dictionary) *Dictionary {
	merged := &Dictionary{}
	for _, d := range dictionaries {
		merged.volumes = append(merged.volumes, d.volumes...)
	}
	return merged
}

func (v *volume) find(headword string) []record {
	if id, ok := v.headwords.ID(headword); ok {
		return v.senses[v.starts[id]:v.starts[id+1]]
	}
	return nil
}

func (v *volume) sense(r record) Sense {
	s := Sense{
		Target: v.targets.Word(r.Target), POS: v.labels.Word(uint32(r.POS)), Gender: v.labels.Word(uint32(r.Gender)),
		Weight: r.Weight, Capital: r.Capital != 0,
	}
	if r.Lemma != 0 {
		s.Lemma = v.headwords.Word(r.Lemma - 1)
	}
	return s
}

// Has reports whether there is a headword with these keys.
func (d *Dictionary) Has(keys ...string) bool {
	headword := strings.Join(keys, " ")
	return slices.ContainsFunc(d.volumes, func(v *volume) bool { return len(v.find(headword)) > 0 })
}

// Lookup returns the senses of the headword with these keys, the likeliest first, in a slice
// that is the caller's. The keys may also be joined by spaces.
func (d *Dictionary) Lookup(keys ...string) []Sense {
	headword := strings.Join(keys, " ")
	var senses []Sense
	found := 0
	for _, v := range d.volumes {
		records, earlier := v.find(headword), len(senses)
		if len(records) > 0 {
			found++
			senses = slices.Grow(senses, len(records))
		}
		for _, r := range records {
			s := v.sense(r)
			if i := slices.IndexFunc(senses[:earlier], s.agrees); i >= 0 {
				same := &senses[i]
				same.Weight += s.Weight
				same.POS, same.Gender, same.Lemma = cmp.Or(same.POS, s.POS), cmp.Or(same.Gender, s.Gender), cmp.Or(same.Lemma, s.Lemma)
			} else {
				senses = append(senses, s)
			}
		}
	}
	if found > 1 {
		for i := range senses {
			senses[i].Weight /= float32(found)
		}
		slices.SortStableFunc(senses, func(a, b Sense) int { return cmp.Compare(b.Weight, a.Weight) })
	}
	return senses
}

func (s Sense) agrees(other Sense) bool {
	return s.Target == other.Target && (s.POS == other.POS || s.POS == "" || other.POS == "")
}

// Headwords yields each headword once, as keys joined by spaces, in the order of the files.
func (d *Dictionary) Headwords() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i, v := range d.volumes {
			earlier := Dictionary{d.volumes[:i]}
			for id := range uint32(v.headwords.Len()) {
				if word := v.headwords.Word(id); v.starts[id] < v.starts[id+1] && !earlier.Has(word) && !yield(word) {
					return
				}
			}
		}
	}
}
