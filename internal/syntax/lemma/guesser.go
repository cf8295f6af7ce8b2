package lemma

import (
	"encoding/binary"
	"iter"
	"slices"
	"unsafe"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A guesser ranks the rules for a word and a tag. Its keys are a tag's number and then a
// word backwards, so that each longer ending extends the key. A whole word ends in a mark.
type guesser struct {
	keys    *vocab.Vocabulary
	ends    []uint32 // the ranking of key i lies from ends[i] to ends[i+1] in ranked
	ranked  []uint32 // rules
	rules   []storedRule
	affixes *vocab.Vocabulary
	// decisive is 1 for a coarse tag under which features seldom change the rule, as for
	// Penn's VBD. What was seen with any features then counts for all.
	decisive []uint8
}

type storedRule struct{ OldPrefix, NewPrefix, OldSuffix, NewSuffix, Orthography uint32 }

const (
	wholeWord = '\t'
	// longestEnding, in bytes, is enough for the last part of a compound.
	longestEnding = 12
	tagBytes      = 4
)

func appendKey(key []byte, tag uint32, word string) []byte {
	key = append(binary.LittleEndian.AppendUint32(key, tag), word...)
	slices.Reverse(key[tagBytes:])
	return append(key, wholeWord)
}

// endings returns the number of a word's endings that may have keys, with the empty one.
func endings(word string) int { return min(len(word), longestEnding) + 1 }

// borrow returns bytes as a string, for a call that does not keep it.
func borrow(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// guesses yields what the rules that fit make of a lower-cased word, the likeliest first.
func (g *guesser) guesses(word string, tag tagNumbers) iter.Seq[string] {
	return func(yield func(string) bool) {
		try := func(key []byte) bool {
			for _, rule := range g.ranking(key) {
				if result, ok := g.rule(rule).Apply(word); ok && result != "" && !yield(result) {
					return false
				}
			}
			return true
		}
		var room [64]byte
		key := appendKey(room[:0], tag.fine, word)
		if !try(key) {
			return
		}
		if g.decisive[tag.coarse] == 1 {
			if key = appendKey(room[:0], tag.coarse, word); !try(key) {
				return
			}
		}
		for length := endings(word) - 1; length >= 0; length-- {
			if !try(key[:tagBytes+length]) {
				return
			}
		}
	}
}

func (g *guesser) ranking(key []byte) []uint32 {
	id, ok := g.keys.ID(borrow(key))
	if !ok {
		return nil
	}
	return g.ranked[g.ends[id]:g.ends[id+1]]
}

func (g *guesser) rule(id uint32) Rule {
	r, affix := &g.rules[id], g.affixes.Word
	return Rule{affix(r.OldPrefix), affix(r.NewPrefix), affix(r.OldSuffix), affix(r.NewSuffix), Orthography(r.Orthography)}
}

func (g *guesser) encode(w *flat.Writer) {
	g.keys.Encode(w)
	flat.Put(w, g.ends)
	flat.Put(w, g.ranked)
	flat.Put(w, g.rules)
	g.affixes.Encode(w)
	flat.Put(w, g.decisive)
}

func decodeGuesser(r *flat.Reader, tags int) *guesser {
	g := &guesser{vocab.Decode(r), flat.Get[uint32](r), flat.Get[uint32](r), flat.Get[storedRule](r), vocab.Decode(r), flat.Get[uint8](r)}
	r.Require(len(g.ends) == g.keys.Len()+1 && int(g.ends[g.keys.Len()]) == len(g.ranked) && len(g.decisive) == tags)
	return g
}
