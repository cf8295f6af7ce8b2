package preorder

import (
	"context"
	"math/rand/v2"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// fineClasses and coarseClasses are the most word classes, and wordsPerClass the least
	// text that each needs.
	fineClasses, coarseClasses = 256, 48
	wordsPerClass              = 200
	// longest is the most words of a sentence that is learned from, and mostSpans bounds the
	// work of a pass to a few seconds.
	longest   = 40
	mostSpans = 6_000_000
	// A large text needs few passes. A small one gets more, up to enoughSpans in all.
	fewestPasses, mostPasses = 2, 10
	enoughSpans              = 4_000_000
	// The weights have a row for each span learned from, within these bounds: at most 4 MB.
	fewestRows, mostRows = 1 << 12, 1 << 18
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
	lessons, spans := m.choose(examples, random)
	passes := min(max(enoughSpans/(spans+1), fewestPasses), mostPasses)
	t := trainer{weights: newLearner(min(max(spans, fewestRows), mostRows))}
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
	m.weights = t.weights.average()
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

// choose returns as many of the examples as there is time for, and the number of their spans.
func (m *Model) choose(examples []Example, random *rand.Rand) (lessons []lesson, spans int) {
	for _, i := range random.Perm(len(examples)) {
		e, n := examples[i], len(examples[i].Words)
		if n < 2 || n > longest {
			continue
		}
		texts := make([]string, n)
		for at, id := range e.Words {
			texts[at] = m.words.Word(id)
		}
		lessons = append(lessons, lesson{m.describe(texts), e.Ranks.attached()})
		if spans += n * (n + 1) / 2; spans >= mostSpans {
			break
		}
	}
	return lessons, spans
}
