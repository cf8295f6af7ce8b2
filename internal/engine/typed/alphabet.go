package typed

import (
	"context"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Units are what the symbols of a language are.
type Units uint32

// The kinds of units.
const (
	Words     Units = iota
	Clitics         // words, cut at an apostrophe
	Morphemes       // cut there, and where a segmenter finds suffixes
	Marked          // words, of which one that follows a plus sign is a suffix
)

const (
	// suffixMark begins the spelling of a suffix. In a marked one, a space parts the key of the
	// sign from that of the word.
	suffixMark = "+"
	// commonWord is the count from which a word is left whole.
	commonWord = 100
)

// An Alphabet has the symbols of one language: the model's words under their own ids, and then
// further stems and the suffixes.
type Alphabet struct {
	units     Units
	words     uint32
	symbols   *vocab.Vocabulary
	counts    []uint32 // of the words
	segmenter *morph.Segmenter
}

// newAlphabet returns the alphabet of some sentences, and those in its symbols.
func newAlphabet(ctx context.Context, units Units, words *vocab.Vocabulary, sentences [][]uint32) (a *Alphabet, cut [][]uint32, err error) {
	a = &Alphabet{units: units, words: uint32(words.Len()), symbols: vocab.New(), counts: make([]uint32, words.Len())}
	for _, sentence := range sentences {
		for _, word := range sentence {
			a.counts[word]++
		}
	}
	var seen []string
	for word, count := range a.counts {
		a.symbols.Add(words.Word(uint32(word)))
		if count > 0 && units == Morphemes {
			seen = append(seen, words.Word(uint32(word)))
		}
	}
	if a.segmenter, err = morph.NewSegmenter(ctx, seen); err != nil {
		return nil, nil, err
	}
	for _, sentence := range sentences {
		var symbols []uint32
		for i := range sentence {
			for _, spelling := range a.spellings(func(i int) string { return words.Word(sentence[i]) }, i, len(sentence)) {
				symbols = append(symbols, a.symbols.Add(spelling))
			}
		}
		cut = append(cut, symbols)
	}
	return a, cut, nil
}

// spellings returns those of the symbols that begin at the i-th of n words.
func (a *Alphabet) spellings(key func(int) string, i, n int) []string {
	word := key(i)
	marks := func(i int) bool { return i >= 0 && i+1 < n && bare(key(i)) == suffixMark && isPlain(key(i+1)) }
	switch {
	case a.units == Marked && marks(i):
		return []string{word + " " + key(i+1)}
	case a.units == Marked && marks(i-1):
		return nil
	case a.units == Words, a.units == Marked, !isPlain(word), bare(word) != word:
		return []string{word}
	}
	if at := strings.IndexAny(word, "'’"); at > 0 && at+1 < len(word) {
		return []string{word[:at], suffixMark + word[at:]}
	}
	if id, ok := a.symbols.ID(word); ok && id < a.words && a.counts[id] >= commonWord {
		return []string{word}
	}
	morphemes := a.segmenter.Segment(word, morph.Unfiltered())
	for i := 1; i < len(morphemes); i++ {
		morphemes[i] = suffixMark + morphemes[i]
	}
	return morphemes
}

func bare(key string) string {
	key, _, _ = text.SplitKey(key)
	return key
}

func isPlain(key string) bool {
	return !text.IsLiteralKey(key) && !strings.HasPrefix(bare(key), suffixMark)
}

// name returns a symbol as people write it.
func (a *Alphabet) name(symbol uint32) string {
	sign, word, _ := strings.Cut(a.symbols.Word(symbol), " ")
	return bare(sign) + bare(word)
}

func (a *Alphabet) isSuffix(symbol uint32) bool {
	return a.words <= symbol && int64(symbol) < int64(a.symbols.Len()) && strings.HasPrefix(bare(a.symbols.Word(symbol)), suffixMark)
}

// Cut appends the symbols that begin at the i-th of n words, given their keys.
func (a *Alphabet) Cut(symbols []uint32, key func(int) string, i, n int) []uint32 {
	for _, spelling := range a.spellings(key, i, n) {
		symbol, known := a.symbols.ID(spelling)
		if !known {
			symbol = template.Masked
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

// Join appends the words that the first of some symbols make, and says how many it took. It asks
// id for those that it spells out.
func (a *Alphabet) Join(words, symbols []uint32, id func(key string) uint32) ([]uint32, int) {
	taken := 1
	for a.units != Marked && taken < len(symbols) && a.isSuffix(symbols[taken]) {
		taken++
	}
	if first := symbols[0]; int64(first) >= int64(a.symbols.Len()) || first < a.words && taken == 1 {
		return append(words, first), 1
	}
	if sign, word, marked := strings.Cut(a.symbols.Word(symbols[0]), " "); marked {
		return append(words, id(sign), id(word)), 1
	}
	var key strings.Builder
	for _, symbol := range symbols[:taken] {
		key.WriteString(strings.TrimPrefix(a.symbols.Word(symbol), suffixMark))
	}
	return append(words, id(key.String())), taken
}

func (a *Alphabet) encode(w *flat.Writer) {
	flat.PutValue(w, a.units)
	flat.Put(w, a.counts)
	a.symbols.Encode(w)
	a.segmenter.Encode(w)
}

func decodeAlphabet(r *flat.Reader) *Alphabet {
	a := &Alphabet{units: flat.GetValue[Units](r), counts: flat.Get[uint32](r), symbols: vocab.Decode(r), segmenter: morph.DecodeSegmenter(r)}
	a.words = uint32(len(a.counts))
	return a
}
