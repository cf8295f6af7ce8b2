package thesaurus

import (
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Sense is a concept, with the level at which it stands above some word. Two
// words are as far apart as the higher of their levels under a shared concept.
// Senses sort by concept and then by level.
type Sense uint32

const levelBits = 2

func newSense(concept uint32, level Level) Sense { return Sense(concept<<levelBits) | Sense(level) }

// Concept returns the number of the concept.
func (s Sense) Concept() uint32 { return uint32(s >> levelBits) }

// Level returns how far the concept is above the word.
func (s Sense) Level() Level { return Level(s & (1<<levelBits - 1)) }

// stemMark sets stems apart from words in one vocabulary. No key holds it.
const stemMark = "\xff"

// A Dictionary is an imported thesaurus. It is safe for concurrent use.
type Dictionary struct {
	digest     uint64
	concepts   uint32
	stem       func(string) string
	words      *vocab.Vocabulary // the headwords, and their stems after stemMark
	starts     []uint32          // per word and one more: its first sense
	senses     []Sense
	categories []category // per word, or none
}

// BlobName returns what a store calls a dictionary. With no name it returns how the
// names of all the dictionaries of a language begin.
func BlobName(language, name string) string { return "thesaurus/" + language + "/" + name }

// find falls back on the stem, since a thesaurus lists few inflected forms.
func (d *Dictionary) find(word string) (id uint32, listed bool) {
	if id, listed = d.words.ID(word); listed {
		return id, true
	}
	return d.words.ID(stemMark + d.stem(word))
}

func (d *Dictionary) sensesOf(word string) []Sense {
	id, listed := d.find(word)
	if !listed {
		return nil
	}
	return d.senses[d.starts[id]:d.starts[id+1]]
}

// encodeDictionary lays out the senses of each word, keeping the lowest level of
// each concept.
func encodeDictionary(language string, concepts uint32, words *vocab.Vocabulary, senses [][]Sense, categories []category) []byte {
	starts := make([]uint32, 1, len(senses)+1)
	var all []Sense
	for _, own := range senses {
		slices.Sort(own)
		all = append(all, slices.CompactFunc(own, func(a, b Sense) bool { return a.Concept() == b.Concept() })...)
		starts = append(starts, uint32(len(all)))
	}
	var w flat.Writer
	flat.Put(&w, []byte(language))
	flat.PutValue(&w, concepts)
	words.Encode(&w)
	flat.Put(&w, starts)
	flat.Put(&w, all)
	flat.PutValue(&w, xxhash.Sum64(w.Bytes()))
	if len(categories) > 0 {
		flat.Put(&w, categories)
	}
	return w.Bytes()
}

// DecodeDictionary returns a dictionary that borrows what a Builder made.
func DecodeDictionary(data []byte) (*Dictionary, error) {
	r := flat.NewReader(data)
	d := &Dictionary{
		stem: stemmer(string(flat.Get[byte](r))), concepts: flat.GetValue[uint32](r), words: vocab.Decode(r),
		starts: flat.Get[uint32](r), senses: flat.Get[Sense](r), digest: flat.GetValue[uint64](r),
	}
	if r.Err() == nil && !r.Done() {
		d.categories = flat.Get[category](r)
		r.Require(len(d.categories) == d.words.Len())
	}
	r.Require(len(d.starts) == d.words.Len()+1 && int(d.starts[d.words.Len()]) == len(d.senses))
	return d, r.Err()
}
