package lemma

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// decisivePercent of the words must keep their rule when their features change.
	decisivePercent = 85
	// mostRanked rules are kept for a key. The shortest endings would have hundreds.
	mostRanked = 12
)

// An observation is how often a rule was seen for a lower-cased word and a tag.
type observation struct {
	tag   tagNumbers
	word  string
	rule  Rule
	count uint32
}

// A tally counts the rules of each key.
type tally struct {
	keys  vocab.Vocabulary
	votes [][]vote
}

type vote struct{ rule, count uint32 }

func (t *tally) add(key []byte, rule, count uint32) {
	id := t.keys.Add(borrow(key))
	if int(id) == len(t.votes) {
		t.votes = append(t.votes, nil)
	}
	if i := slices.IndexFunc(t.votes[id], func(v vote) bool { return v.rule == rule }); i >= 0 {
		t.votes[id][i].count += count
	} else {
		t.votes[id] = append(t.votes[id], vote{rule, count})
	}
}

func (t *tally) of(key []byte) []vote {
	id, _ := t.keys.ID(borrow(key))
	return t.votes[id]
}

func (t *tally) rank() {
	for _, votes := range t.votes {
		slices.SortStableFunc(votes, func(a, b vote) int { return cmp.Compare(b.count, a.count) })
	}
}

func newGuesser(observations []observation, tags int) *guesser {
	g := &guesser{keys: vocab.New(), ends: []uint32{0}, affixes: vocab.New()}
	rules := g.numberRules(observations)
	var words, suffixes tally
	for i, o := range observations {
		words.add(appendKey(nil, o.tag.fine, o.word), rules[i], o.count)
		words.add(appendKey(nil, o.tag.coarse, o.word), rules[i], o.count)
	}
	words.rank()
	g.decisive = decisiveTags(observations, &words, tags)

	// Each word votes once for its endings: an unknown word is more like the rare than the frequent.
	voted := map[string]bool{}
	for _, o := range observations {
		fine, coarse := appendKey(nil, o.tag.fine, o.word), appendKey(nil, o.tag.coarse, o.word)
		key := fine
		if g.decisive[o.tag.coarse] == 1 {
			key = coarse
		}
		if g.decisive[o.tag.coarse] == 0 || len(words.of(coarse)) > 1 {
			g.keep(fine, words.of(fine))
		}
		if g.keep(key, words.of(key)); !voted[string(key)] {
			voted[string(key)] = true
			for length := range endings(o.word) {
				suffixes.add(key[:tagBytes+length], words.of(key)[0].rule, 1)
			}
		}
	}
	suffixes.rank()
	for id, votes := range suffixes.votes {
		// As in S-dyn, an ending grows only while it leaves a choice.
		if key := []byte(suffixes.keys.Word(uint32(id))); len(key) == tagBytes || len(suffixes.of(key[:len(key)-1])) > 1 {
			g.keep(key, votes)
		}
	}
	return g
}

// numberRules stores each rule once, and returns the number of each observation's.
func (g *guesser) numberRules(observations []observation) []uint32 {
	known, numbers := map[Rule]uint32{}, make([]uint32, len(observations))
	for i, o := range observations {
		if _, ok := known[o.rule]; !ok {
			r, affix := o.rule, g.affixes.Add
			known[r] = uint32(len(g.rules))
			g.rules = append(g.rules, storedRule{affix(r.OldPrefix), affix(r.NewPrefix), affix(r.OldSuffix), affix(r.NewSuffix), uint32(r.Orthography)})
		}
		numbers[i] = known[o.rule]
	}
	return numbers
}

// decisiveTags compares the best rule for a word under each of its further fine tags with that
// under the first.
func decisiveTags(observations []observation, words *tally, tags int) []uint8 {
	first := map[string]uint32{} // by coarse key, a fine tag
	compared, agreed := make([]int, tags), make([]int, tags)
	for _, o := range observations {
		best := func(tag uint32) uint32 { return words.of(appendKey(nil, tag, o.word))[0].rule }
		key := string(appendKey(nil, o.tag.coarse, o.word))
		if other, ok := first[key]; !ok {
			first[key] = o.tag.fine
		} else if other != o.tag.fine {
			if compared[o.tag.coarse]++; best(other) == best(o.tag.fine) {
				agreed[o.tag.coarse]++
			}
		}
	}
	decisive := make([]uint8, tags)
	for tag := range decisive {
		if 100*agreed[tag] >= decisivePercent*compared[tag] {
			decisive[tag] = 1
		}
	}
	return decisive
}

func (g *guesser) keep(key []byte, votes []vote) {
	if int(g.keys.Add(borrow(key))) < len(g.ends)-1 {
		return
	}
	for _, v := range votes[:min(len(votes), mostRanked)] {
		g.ranked = append(g.ranked, v.rule)
	}
	g.ends = append(g.ends, uint32(len(g.ranked)))
}
