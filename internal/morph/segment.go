package morph

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// mostSuffixes is how many suffixes can be taken off a word, one after the other.
const mostSuffixes = 3

// A Segmenter cuts words into a stem and suffixes. It has one grammar of the words that it
// learned from, one of their stems, and so on, so that it finds stacked suffixes. It is
// safe for concurrent use.
type Segmenter struct{ layers []layer }

// A layer is a finished grammar.
type layer struct {
	words           *vocab.Vocabulary
	cuts            []uint8 // per word, the bytes in its stem
	stems, suffixes *vocab.Vocabulary
}

// NewSegmenter learns from a list of words, in any order. It passes over repeats, and all
// that is not made of letters.
func NewSegmenter(ctx context.Context, words []string) (*Segmenter, error) {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !analysable(word) })
	s := &Segmenter{}
	for range mostSuffixes {
		slices.Sort(words)
		g, err := induce(ctx, slices.Compact(words))
		if err != nil {
			return nil, err
		}
		l := layer{words: vocab.New(g.words...), stems: vocab.New(), suffixes: vocab.New()}
		for word, cut := range g.cuts {
			stem, suffix := g.parts(word)
			l.stems.Add(stem)
			l.suffixes.Add(suffix)
			l.cuts = append(l.cuts, uint8(cut))
		}
		s.layers, words = append(s.layers, l), slices.Collect(maps.Keys(g.stems))
	}
	return s, nil
}

func analysable(word string) bool {
	return word != "" && len(word) <= longestWord && text.IsLetters(word)
}

// A Filter gives up recall for precision (Klasinas 2005, section 3.5): it lets a cut stand
// only if the word has more than Length letters, and the suffix less than Percent of them.
type Filter struct{ Length, Percent int32 }

// Unfiltered lets every cut stand.
func Unfiltered() Filter { return Filter{0, 100} }

func (f Filter) accepts(word string, cut int) bool {
	letters := utf8.RuneCountInString(word)
	return letters > int(f.Length) && 100*utf8.RuneCountInString(word[cut:]) < int(f.Percent)*letters
}

// lastSuffix returns a word's stem and its last suffix, or the word and "".
func (s *Segmenter) lastSuffix(word string, filter Filter) (stem, suffix string) {
	if analysable(word) {
		if cut, _ := s.cut(word, 0); filter.accepts(word, cut) {
			return word[:cut], word[cut:]
		}
	}
	return word, ""
}

// Segment returns a word's innermost stem, and then its suffixes. Joined, they are the word.
// It need not be one that was learned from, if its stem was.
func (s *Segmenter) Segment(word string, filter Filter) []string {
	morphemes := []string{word}
	for depth := 0; depth < len(s.layers) && analysable(word); depth++ {
		stem := morphemes[0]
		if cut, _ := s.cut(stem, depth); cut < len(stem) {
			if !filter.accepts(stem, cut) {
				break
			}
			morphemes = slices.Replace(morphemes, 0, 1, stem[:cut], stem[cut:])
		}
	}
	return morphemes
}

// cut returns the bytes in a word's stem at some layer, and whether that stem is known there
// or can be cut down to a known one. A new word gets the longest such stem, because a stem
// with a letter too many does less harm than one that lacks some.
func (s *Segmenter) cut(word string, depth int) (cut int, ok bool) {
	if depth == len(s.layers) {
		return len(word), false
	}
	l := &s.layers[depth]
	if id, ok := l.words.ID(word); ok {
		return min(int(l.cuts[id]), len(word)), true
	}
	if has(l.stems, word) {
		return len(word), true
	}
	cuts := slices.DeleteFunc(cutsOf(word), func(cut int) bool { return !has(l.suffixes, word[cut:]) })
	for _, cut := range cuts {
		if has(l.stems, word[:cut]) {
			return cut, true
		}
	}
	for _, cut := range slices.Insert(cuts, 0, len(word)) {
		if _, ok := s.cut(word[:cut], depth+1); ok {
			return cut, true
		}
	}
	return len(word), false
}

func has(words *vocab.Vocabulary, word string) bool {
	_, ok := words.ID(word)
	return ok
}

// A Signature is a set of suffixes, with the stems that take just those. The empty suffix
// says that the stem is a word. Both lists are sorted.
type Signature struct{ Suffixes, Stems []string }

// Signatures returns those with two suffixes or more, the ones that explain most words first.
func (s *Segmenter) Signatures(filter Filter) []Signature {
	suffixes := map[string][]string{}
	for id := range uint32(s.layers[0].words.Len()) {
		stem, suffix := s.lastSuffix(s.layers[0].words.Word(id), filter)
		suffixes[stem] = append(suffixes[stem], suffix)
	}
	var signatures []Signature
	places := map[uint64]int{}
	for _, stem := range slices.Sorted(maps.Keys(suffixes)) {
		if own := suffixes[stem]; len(own) > 1 {
			key := keyOf(own)
			if _, ok := places[key]; !ok {
				places[key], signatures = len(signatures), append(signatures, Signature{Suffixes: own})
			}
			signatures[places[key]].Stems = append(signatures[places[key]].Stems, stem)
		}
	}
	slices.SortFunc(signatures, func(a, b Signature) int {
		return cmp.Or(len(b.Stems)*len(b.Suffixes)-len(a.Stems)*len(a.Suffixes), strings.Compare(a.Stems[0], b.Stems[0]))
	})
	return signatures
}

// Encode writes the segmenter.
func (s *Segmenter) Encode(w *flat.Writer) {
	for _, l := range s.layers {
		l.words.Encode(w)
		flat.Put(w, l.cuts)
		l.stems.Encode(w)
		l.suffixes.Encode(w)
	}
}

// DecodeSegmenter reads what Encode wrote, without copying it.
func DecodeSegmenter(r *flat.Reader) *Segmenter {
	s := &Segmenter{layers: make([]layer, mostSuffixes)}
	for i := range s.layers {
		s.layers[i] = layer{vocab.Decode(r), flat.Get[uint8](r), vocab.Decode(r), vocab.Decode(r)}
		r.Require(s.layers[i].words.Len() == len(s.layers[i].cuts))
	}
	return s
}
