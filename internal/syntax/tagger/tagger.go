// Package tagger gives words their universal tag, their treebank's own tag and their features.
//
// Two averaged perceptrons (Collins, 2002) each pass once from left to right. The first
// chooses the pair of tags. The second sees the tags on both sides, and chooses among the sets
// of features that were seen with the pair; a set scores the sum of its members, so what is
// learned of the dative serves every gender. Time is linear in the words.
//
// Words are known in lower case, and capitals are a clue apart. Some training sentences are
// shown without them, so one model serves lower-cased text too.
package tagger

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Word is a form and its tags.
type Word struct{ Form, UPOS, XPOS, Features string }

// A Tagger is a trained model. It is safe for concurrent use.
type Tagger struct {
	words     *vocab.Vocabulary // normalised
	ambiguity []uint64          // per word, the set of its usual universal tags
	pairs     *vocab.Vocabulary // UPOS, a tab and XPOS, by class
	tags      *learn.Perceptron

	bundles  *vocab.Vocabulary // the sets of features
	members  lists             // per bundle, its features, as classes of the second perceptron
	choices  lists             // per pair, its bundles
	features *learn.Perceptron
}

// A scorer is a perceptron, in training or compiled.
type scorer interface {
	Classes() int
	Score(clues []uint64, scores []int32)
}

// Tag returns the tags of a sentence.
func (t *Tagger) Tag(forms []string) []Word {
	s := t.describe(forms)
	t.choosePairs(s, t.tags, func(_ int, _ []uint64, scores []int32) int { return learn.Best(scores) })
	t.chooseBundles(s, t.features, func(i int, _ []uint64, scores []int32) uint32 { return t.bestBundle(s[i].pair, scores) })
	words := make([]Word, len(forms))
	for i := range words {
		words[i] = Word{Form: forms[i], Features: t.bundles.Word(s[margin+i].bundle)}
		words[i].UPOS, words[i].XPOS = t.pair(s[margin+i].pair)
	}
	return words
}

// Complete gives words that have a universal tag the likeliest native tag to go with it.
func (t *Tagger) Complete(words []Word) {
	s := t.describe(formsOf(words))
	t.choosePairs(s, t.tags, func(i int, _ []uint64, scores []int32) int { return t.bestPair(words[i-margin].UPOS, scores) })
	for i := range words {
		_, words[i].XPOS = t.pair(s[margin+i].pair)
	}
}

func formsOf(words []Word) []string {
	forms := make([]string, len(words))
	for i := range words {
		forms[i] = words[i].Form
	}
	return forms
}

func (t *Tagger) pair(class int) (upos, xpos string) {
	upos, xpos, _ = strings.Cut(t.pairs.Word(uint32(class)), "\t")
	return upos, xpos
}

// bestPair returns the best class with a given universal tag.
func (t *Tagger) bestPair(upos string, scores []int32) int {
	best := -1
	for class, score := range scores {
		if best < 0 || score > scores[best] {
			if own, _ := t.pair(class); own == upos {
				best = class
			}
		}
	}
	return max(best, 0)
}

func (t *Tagger) bestBundle(pair int, scores []int32) uint32 {
	best, most := uint32(0), int32(0)
	for i, bundle := range t.choices.at(pair) {
		var score int32
		for _, feature := range t.members.at(int(bundle)) {
			score += scores[feature]
		}
		if i == 0 || score > most {
			best, most = bundle, score
		}
	}
	return best
}

// lists holds many short lists in two arrays.
type lists struct{ ends, items []uint32 }

func (l *lists) add(items []uint32) {
	l.items = append(l.items, items...)
	l.ends = append(l.ends, uint32(len(l.items)))
}

func (l *lists) at(i int) []uint32 {
	if i == 0 {
		return l.items[:l.ends[0]]
	}
	return l.items[l.ends[i-1]:l.ends[i]]
}

// holds reports whether there are n lists, of numbers below limit.
func (l *lists) holds(n, limit int) bool {
	return n > 0 && len(l.ends) == n && slices.IsSorted(l.ends) && int(l.ends[n-1]) == len(l.items) &&
		(len(l.items) == 0 || int(slices.Max(l.items)) < limit)
}

// Encode appends the tagger to w.
func (t *Tagger) Encode(w *flat.Writer) {
	t.words.Encode(w)
	flat.Put(w, t.ambiguity)
	t.pairs.Encode(w)
	t.tags.Encode(w)
	t.bundles.Encode(w)
	for _, l := range []lists{t.members, t.choices} {
		flat.Put(w, l.ends)
		flat.Put(w, l.items)
	}
	t.features.Encode(w)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader) *Tagger {
	t := &Tagger{
		words: vocab.Decode(r), ambiguity: flat.Get[uint64](r), pairs: vocab.Decode(r), tags: learn.DecodePerceptron(r),
		bundles:  vocab.Decode(r),
		members:  lists{flat.Get[uint32](r), flat.Get[uint32](r)},
		choices:  lists{flat.Get[uint32](r), flat.Get[uint32](r)},
		features: learn.DecodePerceptron(r),
	}
	r.Require(len(t.ambiguity) == t.words.Len() && t.tags.Classes() == t.pairs.Len() &&
		t.members.holds(t.bundles.Len(), t.features.Classes()) && t.choices.holds(t.pairs.Len(), t.bundles.Len()))
	return t
}
