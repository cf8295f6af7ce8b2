package tagger

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// One sentence in caselessOneIn is shown without its capitals.
	caselessOneIn = 4
	// One word in hiddenOneIn is shown as an unknown one, so that endings and context learn to do alone.
	hiddenOneIn = 10
	// hiddenForm stands for the hash of such a word. Zero is that of the margins.
	hiddenForm = 1
	// The right tags must win by this much in training, about one correction's worth.
	pairMargin   = 30
	bundleMargin = 10
	// A clue earns weights only after so many updates, and keeps only those that average so much.
	// The others would be most of the model, and hardly change a tag.
	ignoredUpdates = 8
	leastWeight    = 2.0
	// With fewer sentences than this, every clue is needed and the model is small anyway.
	fewestToPrune = 1000
	// cluesPerSentence is room to count those updates with few collisions.
	cluesPerSentence = 256
	// A tag that a word has less than once in usualOneIn is not among its usual ones.
	usualOneIn = 30
)

// A Sentence is one to learn from.
type Sentence struct {
	Words []Word
	// ForeignXPOS says that its native tags belong to another tag set, and SparseFeatures that
	// it lacks many features. They are then not learned from.
	ForeignXPOS, SparseFeatures bool
}

// Train learns a tagger in some passes over the sentences. Six are enough.
func Train(ctx context.Context, sentences []Sentence, passes int) (*Tagger, error) {
	t := &trainer{Tagger: &Tagger{words: vocab.New(), pairs: vocab.New(), bundles: vocab.New("")}, sentences: sentences, passes: passes}
	if t.collectPairs(); t.pairs.Len() == 0 {
		return nil, errors.New("there are no words to learn from")
	}
	if t.pairs.Len() > learn.MostPerceptronClasses {
		return nil, fmt.Errorf("there are %d different tags, and at most %d can be learned", t.pairs.Len(), learn.MostPerceptronClasses)
	}
	t.describeAll()
	if err := t.learnPairs(ctx); err != nil {
		return nil, err
	}
	return t.Tagger, t.learnBundles(ctx)
}

type trainer struct {
	*Tagger
	sentences []Sentence
	described []sentence
	passes    int
}

func (t *trainer) collectPairs() {
	known := map[string]bool{}
	for _, foreign := range []bool{false, true} {
		for _, s := range t.sentences {
			for _, w := range s.Words {
				switch {
				case !foreign && !s.ForeignXPOS:
					t.pairs.Add(w.UPOS + "\t" + w.XPOS)
					known[w.UPOS] = true
				case foreign && !known[w.UPOS]:
					t.pairs.Add(w.UPOS + "\t")
				}
			}
		}
	}
}

// describeAll makes the lexicon. A word in training sees its entry as it would be without
// that occurrence, or else entries would seem never to be wrong.
func (t *trainer) describeAll() {
	const universalTags = 20 // there are 17; any more share their bits
	type counts [universalTags]int32
	usual := func(c counts) (set uint64) {
		var total int32
		for _, n := range c {
			total += n
		}
		for tag, n := range c {
			if n > 0 && n*usualOneIn >= total {
				set |= 1 << tag
			}
		}
		return set
	}
	var lexicon []counts
	tags := vocab.New()
	for _, s := range t.sentences {
		for _, w := range s.Words {
			id := t.words.Add(normalise(w.Form))
			if int(id) == len(lexicon) {
				lexicon = append(lexicon, counts{})
			}
			lexicon[id][tags.Add(w.UPOS)%universalTags]++
		}
	}
	for _, c := range lexicon {
		t.ambiguity = append(t.ambiguity, usual(c))
	}
	for _, s := range t.sentences {
		described := t.describe(formsOf(s.Words))
		for i, w := range s.Words {
			others := lexicon[t.words.Add(normalise(w.Form))]
			others[tags.Add(w.UPOS)%universalTags]--
			described[margin+i].ambiguity = usual(others)
		}
		t.described = append(t.described, described)
	}
}

// present shows a copy of every sentence in each pass, in a seeded order and with some things hidden.
func (t *trainer) present(ctx context.Context, show func(n int, s sentence)) error {
	random := rand.New(rand.NewPCG(1, 1))
	var s sentence
	for range t.passes {
		for _, n := range random.Perm(len(t.sentences)) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if s = append(s[:0], t.described[n]...); random.IntN(caselessOneIn) == 0 {
				s.hideCapitals()
			}
			for i := margin; i < len(s)-margin; i++ {
				if random.IntN(hiddenOneIn) == 0 {
					s[i].form = hiddenForm
				}
			}
			show(n, s)
		}
	}
	return nil
}

func (t *trainer) newWeights(classes int) *learn.PerceptronTrainer {
	weights := learn.NewPerceptronTrainer(classes)
	if len(t.sentences) >= fewestToPrune {
		weights.IgnoreFirst(ignoredUpdates, cluesPerSentence*len(t.sentences))
	}
	return weights
}

func (t *trainer) compile(weights *learn.PerceptronTrainer) *learn.Perceptron {
	if len(t.sentences) < fewestToPrune {
		return weights.Compile(0)
	}
	return weights.Compile(leastWeight)
}

func (t *trainer) learnPairs(ctx context.Context) error {
	weights := t.newWeights(t.pairs.Len())
	err := t.present(ctx, func(n int, s sentence) {
		t.choosePairs(s, weights, func(i int, clues []uint64, scores []int32) int {
			guess, truth := learn.Best(scores), t.truePair(n, i, scores)
			scores[truth] -= pairMargin
			rival := learn.Best(scores)
			if upos, _ := t.pair(rival); !t.sentences[n].ForeignXPOS || upos != t.sentences[n].Words[i-margin].UPOS {
				weights.Correct(clues, truth, rival)
			}
			weights.Tick()
			return guess // the next word must learn to live with mistakes
		})
	})
	t.tags = t.compile(weights)
	return err
}

// truePair takes the model's own choice of native tag, where the sentence has a foreign one.
func (t *trainer) truePair(n, i int, scores []int32) int {
	w := &t.sentences[n].Words[i-margin]
	if t.sentences[n].ForeignXPOS {
		return t.bestPair(w.UPOS, scores)
	}
	class, _ := t.pairs.ID(w.UPOS + "\t" + w.XPOS)
	return int(class)
}

// collectBundles gives the described sentences their true tags, and returns the number of
// different features.
func (t *trainer) collectBundles() int {
	choices := make([][]uint32, t.pairs.Len())
	for n, s := range t.described {
		if t.sentences[n].SparseFeatures {
			continue
		}
		t.choosePairs(s, t.tags, func(i int, _ []uint64, scores []int32) int { return t.truePair(n, i, scores) })
		for i, w := range t.sentences[n].Words {
			own := &s[margin+i]
			if own.bundle = t.bundles.Add(w.Features); !slices.Contains(choices[own.pair], own.bundle) {
				choices[own.pair] = append(choices[own.pair], own.bundle)
			}
		}
	}
	for _, bundles := range choices {
		t.choices.add(bundles)
	}
	features := vocab.New()
	for bundle := range uint32(t.bundles.Len()) {
		var members []uint32
		for feature := range strings.SplitSeq(t.bundles.Word(bundle), "|") { // having none is a feature too
			members = append(members, features.Add(feature)%learn.MostPerceptronClasses)
		}
		t.members.add(members)
	}
	return min(features.Len(), learn.MostPerceptronClasses)
}

func (t *trainer) learnBundles(ctx context.Context) error {
	weights := t.newWeights(t.collectBundles())
	update := func(clues []uint64, these, others []uint32, change int32) {
		for _, feature := range these {
			if !slices.Contains(others, feature) {
				weights.Update(clues, int(feature), change)
			}
		}
	}
	err := t.present(ctx, func(n int, s sentence) {
		if t.sentences[n].SparseFeatures {
			return
		}
		t.chooseBundles(s, weights, func(i int, clues []uint64, scores []int32) uint32 {
			guess, truth := t.bestBundle(s[i].pair, scores), t.members.at(int(s[i].bundle))
			for feature := range scores {
				scores[feature] += bundleMargin
			}
			for _, feature := range truth {
				scores[feature] -= 2 * bundleMargin
			}
			rival := t.members.at(int(t.bestBundle(s[i].pair, scores)))
			update(clues, truth, rival, 1)
			update(clues, rival, truth, -1)
			weights.Tick()
			return guess
		})
	})
	t.features = t.compile(weights)
	return err
}
