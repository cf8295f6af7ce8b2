package parser

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	arcPasses   = 6
	labelPasses = 4

	// leastCount is how often a word must be seen to be known by more than its ending.
	leastCount = 2
	// One word in dropOneIn is shown by its ending alone, so that tags learn to stand in for forms.
	dropOneIn = 8

	// In training a wrong arc or label gets a head start, so that the right one must win clearly.
	arcMargin   = 60
	labelMargin = 40

	// A feature earns weights only after so many updates, and keeps only those that average so
	// much. This makes the model several times smaller, for a few tenths of a point. Labels are
	// corrected more seldom than arcs, so they are pruned more gently.
	ignoredArcUpdates   = 6
	ignoredLabelUpdates = 2
	leastArcWeight      = 1.0
	leastLabelWeight    = 0.5
	// featuresPerWord is room to count those updates with few collisions.
	featuresPerWord = 64
)

// An example is a sentence of the treebank, made projective.
type example struct {
	sentence sentence
	tree     *tree
	path     []uint8
	labels   []int
}

// Train learns a parser from trees, whose arcs may cross. It does best if their tags come
// from a tagger that has not seen them, and so are as unreliable as those it will be given.
func Train(ctx context.Context, trees [][]Word) (*Parser, error) {
	p := &Parser{forms: frequentForms(trees), labels: vocab.New("dep")}
	var examples []example
	size := 0
	for i, words := range trees {
		if len(words) == 0 {
			continue
		}
		if !isTree(words) {
			return nil, fmt.Errorf("sentence %d is not a tree with one root", i+1)
		}
		examples = append(examples, p.newExample(words))
		size += len(words)
	}
	if len(examples) == 0 {
		return nil, errors.New("there are no trees to learn from")
	}
	if p.labels.Len() > learn.MostPerceptronClasses {
		return nil, fmt.Errorf("the trees have %d different relations, and at most %d can be learned", p.labels.Len(), learn.MostPerceptronClasses)
	}

	arcs := arcTrainer{search: search{depth: beamDepth}, weights: learn.NewPerceptronTrainer(transitions)}
	arcs.weights.IgnoreFirst(ignoredArcUpdates, featuresPerWord*size)
	if err := present(ctx, examples, arcPasses, arcs.learn); err != nil {
		return nil, err
	}
	p.arcs = arcs.weights.Compile(leastArcWeight)
	labeller := learn.NewPerceptronTrainer(p.labels.Len())
	labeller.IgnoreFirst(ignoredLabelUpdates, featuresPerWord*size)
	if err := present(ctx, examples, labelPasses, func(e example) { learnLabels(labeller, e) }); err != nil {
		return nil, err
	}
	p.labeller = labeller.Compile(leastLabelWeight)
	return p, nil
}

func frequentForms(trees [][]Word) *vocab.Vocabulary {
	forms, counts := vocab.New(), map[string]int{}
	for _, words := range trees {
		for i := range words {
			form := strings.ToLower(words[i].Form)
			if counts[form]++; counts[form] == leastCount {
				forms.Add(form)
			}
		}
	}
	return forms
}

func isTree(words []Word) bool {
	heads := []int{0}
	for i := range words {
		if words[i].Head < -1 || words[i].Head >= len(words) {
			return false
		}
		heads = append(heads, words[i].Head+1)
	}
	t := newTree(heads)
	return len(t.children[0]) == 1 && len(t.order) == len(words)
}

func (p *Parser) newExample(words []Word) example {
	lifted := make([]int, len(words))
	for i := range words {
		lifted[i] = words[i].Head
	}
	Lift(lifted)
	heads, labels := make([]int, len(words)+1), make([]int, len(words)+1)
	for i, w := range words {
		if heads[i+1] = lifted[i] + 1; lifted[i] != w.Head {
			w.Relation += liftMark + words[w.Head].Relation
		}
		if w.Head >= 0 {
			labels[i+1] = int(p.labels.Add(w.Relation))
		}
	}
	return example{describe(words, p.forms), newTree(heads), oracle(heads), labels}
}

// present shows every example in each pass, in a seeded order and with some forms hidden.
func present(ctx context.Context, examples []example, passes int, show func(example)) error {
	random := rand.New(rand.NewPCG(1, 1))
	var shown sentence
	for range passes {
		for _, i := range random.Perm(len(examples)) {
			if err := ctx.Err(); err != nil {
				return err
			}
			e := examples[i]
			shown = append(shown[:0], e.sentence...)
			for word := range shown {
				if random.IntN(dropOneIn) == 0 {
					shown[word].form = shown[word].ending
				}
			}
			e.sentence = shown
			show(e)
		}
	}
	return nil
}

func learnLabels(weights *learn.PerceptronTrainer, e example) {
	scores := make([]int32, weights.Classes())
	e.tree.label(e.sentence, func(word int, features []uint64) int {
		weights.Score(features, scores)
		guess, truth := learn.Best(scores), e.labels[word]
		scores[truth] -= labelMargin
		weights.Correct(features, truth, learn.Best(scores))
		weights.Tick()
		return guess
	})
}

type arcTrainer struct {
	search
	weights *learn.PerceptronTrainer
	wrong   features
}

// learn searches beside the true path, and corrects the weights at the step where the best
// state in the beam leads the true one by most.
func (t *arcTrainer) learn(e example) {
	t.start(e.sentence)
	var truth, worstTruth, worstGuess int32
	var worst int64
	for _, step := range e.path {
		t.expand(t.weights)
		t.favourMistakes(e.tree.heads)
		truth = t.follow(truth, int(step))
		if best := t.beam[0]; best != truth && t.states[best].score-t.states[truth].score >= worst {
			worst, worstTruth, worstGuess = t.states[best].score-t.states[truth].score, truth, best
		}
	}
	for worstTruth != worstGuess { // until the two paths meet
		t.correct(&t.states[worstTruth], &t.states[worstGuess])
		worstTruth, worstGuess = t.states[worstTruth].previous, t.states[worstGuess].previous
	}
	t.weights.Tick()
}

func (t *arcTrainer) favourMistakes(heads []int) {
	for i, c := range t.candidates {
		if c.transition != shift {
			if head, dependent := t.arc(c.from, c.transition); heads[dependent.head] != int(head.head) {
				t.candidates[i].score += arcMargin
			}
		}
	}
}

// follow prunes, and returns the next true state, which it makes if the beam has lost it.
func (t *arcTrainer) follow(truth int32, transition int) int32 {
	t.prune()
	for _, kept := range t.beam {
		if s := &t.states[kept]; s.previous == truth && int(s.last) == transition {
			return kept
		}
	}
	t.score(t.weights, truth)
	return t.apply(truth, transition, t.states[truth].score+int64(t.scores[transition]))
}

// correct moves weight from the transition that led to a guessed state to the one that led to
// a true state. Paths that have parted often run side by side again, and what they share cancels.
func (t *arcTrainer) correct(truth, guess *state) {
	right, wrong := t.describe(truth.previous, t.features[:0]), t.describe(guess.previous, t.wrong[:0])
	t.features, t.wrong = right, wrong
	if truth.last == guess.last {
		differing := 0
		for i := range right {
			if right[i] != wrong[i] {
				right[differing], wrong[differing] = right[i], wrong[i]
				differing++
			}
		}
		right, wrong = right[:differing], wrong[:differing]
	}
	t.weights.Update(right, int(truth.last), 1)
	t.weights.Update(wrong, int(guess.last), -1)
}
