// Package translit spells names in another script, by a model that it learns without supervision.
//
// Linked words are mined for transliterations by EM over a mixture: either one word spells the
// other, letter by letter, or the two are independent (Sajjad, Fraser and Schmid 2012). Each letter
// with what it is written as is a unit, and an n-gram model of the mined pairs' units spells new
// words (Li, Zhang and Su 2004). Mining costs the product of the lengths for each pair, and
// spelling is linear in the word. Unlike the papers, a unit has exactly one source letter.
package translit

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// fewestPairs is the least that can show most of an alphabet.
	fewestPairs = 30
	// One mined pair in checkEvery is spelled by a model of the others. If mostWrong percent of the
	// letters come out wrong, what was mined is chance. Small, noisy Bengali data gives about 50.
	checkEvery, mostWrong = 5, 60
	// beam is how many spellings are kept after each letter.
	beam = 16
)

// A Pair is two words in lower case, of which the second may spell the first.
type Pair struct {
	Source, Target string
	Name           bool // one of them has a name's capital
}

// A Model spells words. A nil one spells none. It is safe for concurrent use.
type Model struct {
	units  *vocab.Vocabulary // a letter and then its spelling, in ascending order
	ngrams *lm.Model
}

// Learn mines the pairs. It returns nil if they teach too little, or if more of them keep their
// script than are transliterated.
func Learn(ctx context.Context, pairs []Pair, target Script) (*Model, error) {
	var candidates []Pair
	kept, seen := 0, map[[2]string]bool{}
	for _, p := range pairs {
		switch {
		case !isSpelled(p.Source) || !isSpelled(p.Target) || strings.ContainsFunc(p.Source, target.has):
		case p.Source == p.Target:
			kept++
		case strings.ContainsFunc(p.Target, target.has):
			// The forms of one word would vouch for each other.
			if key := [2]string{beginning(p.Source), beginning(p.Target)}; !seen[key] {
				candidates, seen[key] = append(candidates, p), true
			}
		}
	}
	mined := mine(ctx, candidates)
	if len(mined) < max(fewestPairs, kept) {
		return nil, ctx.Err()
	}
	if ok, err := generalises(ctx, mined); !ok {
		return nil, err
	}
	return estimate(ctx, mined)
}

func beginning(word string) string {
	const letters = 3
	all := []rune(word)
	return string(all[:min(len(all), letters)])
}

func generalises(ctx context.Context, mined []alignment) (bool, error) {
	var seen, unseen []alignment
	for i, a := range mined {
		if i%checkEvery == 0 {
			unseen = append(unseen, a)
		} else {
			seen = append(seen, a)
		}
	}
	m, err := estimate(ctx, seen)
	if err != nil {
		return false, err
	}
	wrong, letters := 0, 0
	for _, a := range unseen {
		spelled, _ := m.Spell(a.Source)
		wrong, letters = wrong+edit.Distance(symbols(spelled), symbols(a.Target)), letters+utf8.RuneCountInString(a.Target)
	}
	return 100*wrong < mostWrong*letters, nil
}

func symbols(word string) (letters []uint32) {
	for _, letter := range word {
		letters = append(letters, uint32(letter))
	}
	return letters
}

func estimate(ctx context.Context, mined []alignment) (*Model, error) {
	var units []string
	for _, a := range mined {
		units = append(units, a.units...)
	}
	slices.Sort(units)
	m := &Model{units: vocab.New(append([]string{"\x00", "\x01", "\x02"}, slices.Compact(units)...)...)}
	words := make([][]uint32, len(mined))
	for i, a := range mined {
		for _, unit := range a.units {
			words[i] = append(words[i], m.units.Add(unit))
		}
	}
	ngrams, err := lm.Estimate(ctx, words, m.units.Len(), lm.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	m.ngrams = ngrams.Compile()
	return m, nil
}

type hypothesis struct {
	spelling string
	state    lm.State
	score    float32
}

// Spell returns a word, given in lower case, in the target's script. It declines one with a
// character that no mined name had, and so any that is in that script already.
func (m *Model) Spell(word string) (string, bool) {
	if m == nil || !isSpelled(word) {
		return "", false
	}
	better := func(a, b hypothesis) int { return cmp.Compare(b.score, a.score) }
	best := []hypothesis{{state: m.ngrams.Start()}}
	for _, letter := range word {
		var extended []hypothesis
		for unit := uint32(lm.ReservedWords); int(unit) < m.units.Len(); unit++ {
			if spelling, ok := strings.CutPrefix(m.units.Word(unit), string(letter)); ok {
				for _, h := range best {
					next := hypothesis{spelling: h.spelling + spelling}
					next.score = h.score + m.ngrams.Score(&h.state, unit, &next.state)
					extended = append(extended, next)
				}
			}
		}
		if len(extended) == 0 {
			return "", false
		}
		slices.SortStableFunc(extended, better)
		best = extended[:min(len(extended), beam)]
	}
	for i := range best {
		var end lm.State
		best[i].score += m.ngrams.Score(&best[i].state, lm.End, &end)
	}
	spelling := slices.MinFunc(best, better).spelling
	return placeSigmas(spelling), spelling != ""
}

// placeSigmas gives the Greek sigma the form that its place in the word demands.
func placeSigmas(word string) string {
	word = strings.ReplaceAll(word, "ς", "σ")
	if stem, ok := strings.CutSuffix(word, "σ"); ok {
		return stem + "ς"
	}
	return word
}

// Encode writes a model that is not nil.
func (m *Model) Encode(w *flat.Writer) {
	m.units.Encode(w)
	m.ngrams.Encode(w)
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Model { return &Model{units: vocab.Decode(r), ngrams: lm.Decode(r)} }
