package preorder

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	passes                     = 3
	fineClasses, coarseClasses = 256, 48
	// pairMargin is by how much the right tree should win for each pair of words that the other gets wrong.
	pairMargin = 100
	// leastWeight drops the features that were hardly ever corrected.
	leastWeight = 1
	hope        = 1 << 30
)

const (
	// longest is the most words of a sentence that is learned from, and mostSpans bounds the work of a pass.
	longest   = 40
	mostSpans = 6_000_000
	// wordsPerClass gives a small text fewer classes.
	wordsPerClass = 200
)

// An Example is a sentence, and the order that its translation has.
type Example struct {
	Words []uint32
	Ranks Ranks
}

// Train learns to order sentences like the examples. Their words are ids in a vocabulary
// whose first three are set aside, as in package lm. Progress may be nil.
func Train(ctx context.Context, examples []Example, words *vocab.Vocabulary, threads int, progress func(done, total int)) (*Model, error) {
	m := &Model{words: words}
	if err := m.classify(ctx, examples, threads); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	lessons := m.choose(examples, random)
	t := trainer{weights: learn.NewPerceptronTrainer(roles)}
	for pass := range passes {
		random.Shuffle(len(lessons), func(i, j int) { lessons[i], lessons[j] = lessons[j], lessons[i] })
		for _, l := range lessons {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.learn(l)
		}
		if progress != nil {
			progress(pass+1, passes)
		}
	}
	m.weights = t.weights.Compile(leastWeight)
	return m, nil
}

func (m *Model) classify(ctx context.Context, examples []Example, threads int) error {
	sentences, running := make([][]uint32, len(examples)), 0
	for i, e := range examples {
		sentences[i], running = e.Words, running+len(e.Words)
	}
	const fewest = 8
	var found [2][]uint16
	err := parallel.For(ctx, threads, len(found), func(_, i int) (err error) {
		classes := min([...]int{fineClasses, coarseClasses}[i], fewest+running/wordsPerClass)
		found[i], err = learn.WordClasses(ctx, sentences, m.words.Len(), classes)
		return err
	})
	if err != nil {
		return err
	}
	m.classes = make([]wordClasses, m.words.Len())
	for id := range m.classes {
		m.classes[id] = wordClasses{found[0][id], found[1][id]}
	}
	return nil
}

// A lesson is an example as the features see it.
type lesson struct {
	sentence
	ranks Ranks
}

// choose returns as many of the examples as there is time for.
func (m *Model) choose(examples []Example, random *rand.Rand) (lessons []lesson) {
	spans := 0
	for _, i := range random.Perm(len(examples)) {
		e := examples[i]
		if n := len(e.Words); n < 2 || n > longest {
			continue
		} else if spans += n * (n + 1) / 2; spans > mostSpans {
			break
		}
		texts := make([]string, len(e.Words))
		for at, id := range e.Words {
			texts[at] = m.words.Word(id)
		}
		lessons = append(lessons, lesson{m.describe(texts), e.Ranks})
	}
	return lessons
}

type trainer struct {
	chart
	weights *learn.PerceptronTrainer
	changes table[[roles]int32] // by span
	edges   [2][][roles]int32   // by family and position
}

// learn moves the weights towards the best of the trees that order a sentence well, and away
// from the tree that scores most for how badly it does.
func (t *trainer) learn(l lesson) {
	defer t.weights.Tick()
	t.score(l.sentence, t.weights)
	good := t.best(func(first, last int) int64 { return hope * l.ranks.swapGain(first, last) })
	rival := t.best(func(first, last int) int64 { return -pairMargin * l.ranks.swapGain(first, last) })
	if good.gain(l.ranks) <= rival.gain(l.ranks) {
		return
	}
	t.changes.reset(t.words)
	t.count(good, 1)
	t.count(rival, -1)
	t.update(l.sentence)
}

// gain returns how many fewer pairs are the wrong way round after the tree's swaps.
func (t tree) gain(r Ranks) (gain int64) {
	t.eachSwapped(func(first, last int) { gain += r.swapGain(first, last) })
	return gain
}

func (t tree) eachSwapped(visit func(first, last int)) {
	for _, n := range t {
		for first := n.start; first < n.split && n.swaps == 1; first++ {
			for last := n.split; last < n.end; last++ {
				visit(first, last)
			}
		}
	}
}

const nodeStep, pairStep = 2, 1

// count adds up the roles of the spans first, since most are the same in both trees and cancel.
func (t *trainer) count(nodes tree, sign int32) {
	for _, n := range nodes {
		t.changes.at(n.start, n.end)[asNode+n.swaps] += sign * nodeStep
		t.changes.at(n.start, n.split)[asLeft+n.swaps] += sign * nodeStep
		t.changes.at(n.split, n.end)[asRight+n.swaps] += sign * nodeStep
	}
	nodes.eachSwapped(func(first, last int) { t.changes.at(first, last+1)[asPair] += sign * pairStep })
}

func (t *trainer) update(s sentence) {
	for family := range t.edges {
		t.edges[family] = slices.Grow(t.edges[family][:0], t.words+1)[:t.words+1]
		clear(t.edges[family])
	}
	for start := range t.words {
		for end := start + 1; end <= t.words; end++ {
			changes := t.changes.at(start, end)
			if *changes == [roles]int32{} {
				continue
			}
			t.apply(t.ofSpan(s, start, end), changes)
			for role, change := range changes {
				t.edges[startFamily][start][role] += change
				t.edges[endFamily][end][role] += change
			}
		}
	}
	for family, edges := range t.edges {
		for i := range edges {
			t.apply(t.ofEdge(s, i, uint64(family)), &edges[i])
		}
	}
}

func (t *trainer) apply(features []uint64, changes *[roles]int32) {
	for role, change := range changes {
		if change != 0 {
			t.weights.Update(features, role, change)
		}
	}
}
