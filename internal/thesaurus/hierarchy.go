package thesaurus

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// A function word is at least one token in functionShare, which takes in the
	// articles, pronouns, auxiliaries and commonest prepositions.
	functionShare = 500
	// leastFunctionCount keeps a small text from having nothing but function words.
	leastFunctionCount = 50
	// leastClassCount is the fewest occurrences that say anything of a word's class.
	leastClassCount = 3

	// Each level has a quarter of the classes of the one below, and the finest fits a byte.
	fineClasses, middleClasses, coarseClasses = 256, 64, 16
)

// A Class is a word's place in a hierarchy. Its bytes, from the lowest, are the
// fine, middle and coarse class, or zero for none. A function word has instead
// the top bit, and its rank by frequency in place of a middle class.
type Class uint32

const functionClass Class = 1 << 31

// Function reports whether the word is a function word. Punctuation, numbers and
// placeholders count as such.
func (c Class) Function() bool { return c&functionClass != 0 }

// Group returns a small number that all words at most Similar to this one share,
// or 0 if there is none. A frequent function word has a number to itself.
func (c Class) Group() uint8 { return uint8(c >> 8) }

// Distance returns the level at which the hierarchy joins two different words.
func (c Class) Distance(other Class) Level {
	if c == 0 || other == 0 || (c | other).Function() {
		return Unrelated
	}
	// One level for each byte, up to the highest in which they differ.
	return Close + Level(bits.Len32(uint32(c^other))+7)/8
}

// A Hierarchy holds the function words of a text, and three levels of classes over
// its content words. It is safe for concurrent use.
type Hierarchy struct {
	words   *vocab.Vocabulary
	classes []Class // per word
}

// Class returns a word's class, which is 0 for a content word that has none.
func (h *Hierarchy) Class(word string) Class {
	if id, known := h.words.ID(word); known {
		return h.classes[id]
	}
	if isSymbol(word) {
		return functionClass
	}
	return 0
}

// isSymbol reports whether a key stands for anything but a word.
func isSymbol(key string) bool {
	return text.IsLiteralKey(key) || strings.HasPrefix(key, " ") || !strings.ContainsFunc(key, unicode.IsLetter)
}

// Learn returns the hierarchy of sentences whose words are numbered by the given
// vocabulary. It overwrites the sentences.
func Learn(ctx context.Context, words *vocab.Vocabulary, sentences [][]uint32) (*Hierarchy, error) {
	counts, tokens := make([]int, words.Len()), 0
	for _, sentence := range sentences {
		tokens += len(sentence)
		for _, word := range sentence {
			counts[word]++
		}
	}
	var ranked []uint32
	for word, count := range counts {
		if count >= leastClassCount {
			ranked = append(ranked, uint32(word))
		}
	}
	slices.SortStableFunc(ranked, func(a, b uint32) int { return cmp.Compare(counts[b], counts[a]) })

	ids := make([]uint32, words.Len()) // a rare word keeps 0, the unknown word
	for rank, word := range ranked {
		ids[word] = uint32(lm.ReservedWords + rank)
	}
	renumber(sentences, ids)
	levels, err := cluster(ctx, sentences, lm.ReservedWords+len(ranked))
	if err != nil {
		return nil, err
	}

	h := &Hierarchy{words: vocab.New(), classes: make([]Class, len(ranked))}
	functions, groups := 0, map[uint16]Class{}
	for rank, word := range ranked {
		h.words.Add(words.Word(word))
		if isSymbol(words.Word(word)) || counts[word] >= max(leastFunctionCount, tokens/functionShare) {
			functions++
			h.classes[rank] = functionClass | Class(min(functions, math.MaxUint8))<<8
			continue
		}
		fine := levels[0][ids[word]]
		middle := levels[1][fine]
		if groups[middle] == 0 {
			groups[middle] = Class(len(groups) + 1)
		}
		h.classes[rank] = Class(levels[2][middle])<<16 | groups[middle]<<8 | Class(fine)
	}
	return h, nil
}

// cluster returns the fine class of each word, the middle class of each fine one,
// and the coarse class of each of those. Each level is learned from the text
// rewritten in the classes below, so the classes nest.
func cluster(ctx context.Context, sentences [][]uint32, words int) (levels [3][]uint16, err error) {
	for i, classes := range [...]int{fineClasses, middleClasses, coarseClasses} {
		if levels[i], err = learn.WordClasses(ctx, sentences, words, classes); err != nil {
			return levels, err
		}
		renumber(sentences, levels[i])
		words = classes
	}
	return levels, nil
}

func renumber[T uint16 | uint32](sentences [][]uint32, numbers []T) {
	for _, sentence := range sentences {
		for i, word := range sentence {
			sentence[i] = uint32(numbers[word])
		}
	}
}

// Bytes returns the hierarchy as DecodeHierarchy reads it.
func (h *Hierarchy) Bytes() []byte {
	var w flat.Writer
	h.words.Encode(&w)
	flat.Put(&w, h.classes)
	return w.Bytes()
}

// DecodeHierarchy returns a hierarchy that borrows data.
func DecodeHierarchy(data []byte) (*Hierarchy, error) {
	r := flat.NewReader(data)
	h := &Hierarchy{words: vocab.Decode(r), classes: flat.Get[Class](r)}
	r.Require(len(h.classes) == h.words.Len())
	return h, r.Err()
}
