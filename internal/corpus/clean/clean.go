// Package clean finds the pairs of a parallel text that would teach a translator wrong things.
//
// It knows no language: what is normal is learned from the corpus, most of which must
// therefore be sound. No pair is judged by what was learned from itself, and a pair is
// rejected only on evidence against it, so a small or unusual corpus loses little. The cost
// is that of aligning the words once.
package clean

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Reason is why a pair is rejected. That of a sound pair is "".
type Reason string

// The reasons. A pair gets the first that applies.
const (
	Empty         Reason = "empty"
	Duplicate     Reason = "duplicate"
	Untranslated  Reason = "untranslated"
	WrongLanguage Reason = "wrong-language"
	Misaligned    Reason = "misaligned"
)

// Reasons returns all reasons, in the order in which they are looked for.
func Reasons() []Reason { return []Reason{Empty, Duplicate, Untranslated, WrongLanguage, Misaligned} }

// LeastPairs is how many distinct pairs it takes to learn what is normal. Among fewer,
// none is rejected as WrongLanguage or Misaligned.
const LeastPairs = 100

// Options describe a corpus, and what to do with it.
type Options struct {
	Languages [2]string // for cutting words
	// Contexts, if not nil, has one for each pair. Pairs in different contexts are no duplicates.
	Contexts []string
	// Keep lists the faults that are to be let through.
	Keep     []Reason
	Threads  int
	Progress func(done, total int) // may be nil
}

// Judge returns the reason to reject each pair, and whether there were LeastPairs to learn from.
func Judge(ctx context.Context, pairs []corpus.Pair, o Options) (reasons []Reason, learned bool, err error) {
	j := &judge{Options: o, reasons: make([]Reason, len(pairs)), words: vocab.New("")}
	repeats, err := j.read(ctx, pairs)
	if err != nil {
		return nil, false, err
	}
	j.reject(Untranslated, j.untranslated())
	if learned = len(j.entries) >= LeastPairs; learned {
		for _, check := range []struct {
			reason Reason
			find   func(context.Context) ([]bool, error)
		}{{WrongLanguage, j.foreign}, {Misaligned, j.misaligned}} {
			if slices.Contains(o.Keep, check.reason) {
				continue
			}
			found, err := check.find(ctx)
			if err != nil {
				return nil, false, err
			}
			j.reject(check.reason, found)
		}
	}
	for _, r := range repeats {
		j.reasons[r.pair] = j.reasons[r.first]
	}
	return j.reasons, learned, nil
}

type judge struct {
	Options
	reasons []Reason
	words   *vocab.Vocabulary // of both sides, so that a name has one id
	isWord  []bool            // by id: it is no number, punctuation mark or placeholder
	entries []entry           // the distinct pairs in which no fault has been found
}

// An entry is a pair as ids.
type entry struct {
	pair    int
	tokens  [2][]uint32
	lengths [2]float64 // in characters
	// A copy has the same letters on both sides, and a verbatim one differs in nothing.
	copied, verbatim bool
}

// A repeat is a pair that stays although it has the text of an earlier one. It shares that
// one's verdict, but is not learned from, or a fault could vouch for itself.
type repeat struct{ pair, first int }

// read makes the entries, and rejects the empty pairs and the duplicates.
func (j *judge) read(ctx context.Context, pairs []corpus.Pair) (repeats []repeat, err error) {
	type placed struct {
		first   int
		context string
	}
	firsts, seen := map[corpus.Pair]int{}, map[placed]bool{}
	tokenizers := [2]*text.Tokenizer{text.NewTokenizer(j.Languages[0], false), text.NewTokenizer(j.Languages[1], false)}
	j.isWord = make([]bool, j.words.Len())
	for i, pair := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if pair = (corpus.Pair{corpus.Tidy(pair[0]), corpus.Tidy(pair[1])}); pair[0] == "" || pair[1] == "" {
			j.mark(i, Empty)
			continue
		}
		first, known := firsts[pair]
		if !known {
			first, firsts[pair] = i, i
		}
		place := placed{first: first}
		if j.Contexts != nil {
			place.context = j.Contexts[i]
		}
		switch {
		case !known:
			j.entries = append(j.entries, j.newEntry(i, pair, tokenizers))
		case seen[place] && !slices.Contains(j.Keep, Duplicate):
			j.mark(i, Duplicate)
		default:
			repeats = append(repeats, repeat{i, first})
		}
		seen[place] = true
	}
	return repeats, nil
}

func (j *judge) newEntry(index int, pair corpus.Pair, tokenizers [2]*text.Tokenizer) entry {
	e := entry{pair: index, copied: corpus.Skeleton(pair[0]) == corpus.Skeleton(pair[1]), verbatim: pair[0] == pair[1]}
	for side, raw := range pair {
		for _, token := range tokenizers[side].Split(raw).Tokens {
			key := token.Key
			if token.Literal() {
				key = strings.ToLower(token.Text) // a number is best matched by its digits
			}
			id := j.words.Add(key)
			if int(id) == len(j.isWord) {
				j.isWord = append(j.isWord, token.Kind == text.Word)
			}
			e.tokens[side] = append(e.tokens[side], id)
		}
		e.lengths[side] = float64(utf8.RuneCountInString(raw))
	}
	return e
}

func (j *judge) mark(pair int, reason Reason) {
	if !slices.Contains(j.Keep, reason) {
		j.reasons[pair] = reason
	}
}

// reject marks the entries found, and takes them out of what later checks learn from.
func (j *judge) reject(reason Reason, found []bool) {
	left := j.entries[:0]
	for i, e := range j.entries {
		if found[i] {
			j.mark(e.pair, reason)
		} else {
			left = append(left, e)
		}
	}
	j.entries = left
}

const (
	// longCopy is the fewest words that are seldom the same in two languages.
	longCopy = 3
	// longRetouched is that for a copy with other capitals or punctuation, which may be all
	// that a translator had to change.
	longRetouched = 6
	// lopsided is how much commoner on one side a word must be to belong to its language alone.
	lopsided = 10
)

// untranslated finds the copies. A short one such as "OK" or a name may well be right, and
// is found only if other pairs show that one of its words belongs to one language.
func (j *judge) untranslated() []bool {
	counts := make([][2]int, j.words.Len())
	for _, e := range j.entries {
		for side, tokens := range e.tokens {
			for _, id := range tokens {
				if !e.copied {
					counts[id][side]++
				}
			}
		}
	}
	found := make([]bool, len(j.entries))
	for i, e := range j.entries {
		words := 0
		for _, id := range e.tokens[0] {
			if c := counts[id]; e.copied && j.isWord[id] {
				words++
				found[i] = found[i] || words >= longRetouched ||
					e.verbatim && (words >= longCopy || max(c[0], c[1]) > 1+lopsided*min(c[0], c[1]))
			}
		}
	}
	return found
}
