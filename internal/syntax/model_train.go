package syntax

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/syntax/lemma"
	"github.com/precedent-mt/precedent/internal/syntax/parser"
	"github.com/precedent-mt/precedent/internal/syntax/tagger"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	taggerPasses = 6
	// The parser learns from the tags of taggers that have each been kept from one of some
	// folds, and which need only be about as good as the real one.
	folds      = 4
	foldPasses = 3
	// A fold is dealt runs of sentences, so that it has names and topics of its own.
	foldRun = 20
	// With fewer sentences than this, such taggers would be far worse than the real one.
	fewestToFold = 200
	// longestTree bounds the lifting of crossing arcs, whose time grows steeply. It is far more
	// words than a real sentence has.
	longestTree = 1000
)

// TrainOptions are the settings of [Train].
type TrainOptions struct {
	Language string
	Threads  int
	Progress func(step string) // may be nil
}

// Train learns a model from treebanks, as [ReadTreebank] yields them. If they differ in their
// native tags, those of the largest are learned.
func Train(ctx context.Context, treebanks [][]conllu.Sentence, o TrainOptions) (*Model, error) {
	if o.Progress == nil {
		o.Progress = func(string) {}
	}
	for i, treebank := range treebanks {
		for _, s := range treebank {
			if len(s.Words) > longestTree {
				return nil, fmt.Errorf("treebank %d, line %d: the sentence has %d words, and at most %d can be learned from; split or remove it", i+1, s.Line, len(s.Words), longestTree)
			}
		}
	}
	all, tagged := slices.Concat(treebanks...), reconcile(treebanks)
	m := &Model{spelling: learnSpelling(all, text.NewTokenizer(o.Language, false))}
	trees := make([][]parser.Word, len(all))
	for i := range all {
		trees[i] = TreeOf(&all[i]).forParser()
		m.Size.Sentences++
		m.Size.Words += uint32(len(trees[i]))
	}
	o.Progress("training the tagger")
	jobs := []func() error{func() (err error) {
		m.tagger, err = tagger.Train(ctx, tagged, taggerPasses)
		return err
	}}
	for fold := 0; fold < folds && len(all) >= fewestToFold; fold++ {
		jobs = append(jobs, func() error { return retag(ctx, trees, tagged, fold) })
	}
	if err := parallel.Do(ctx, o.Threads, jobs...); err != nil {
		return nil, err
	}
	o.Progress("training the parser")
	return m, parallel.Do(ctx, o.Threads,
		func() (err error) { m.parser, err = parser.Train(ctx, trees); return err },
		func() error { m.Lemmatiser = lemma.Train(m.entries(all, tagged)); return nil })
}

// retag gives the trees of one fold the tags of a tagger trained on the others.
func retag(ctx context.Context, trees [][]parser.Word, tagged []tagger.Sentence, fold int) error {
	var others []tagger.Sentence
	for i, s := range tagged {
		if i/foldRun%folds != fold {
			others = append(others, s)
		}
	}
	t, err := tagger.Train(ctx, others, foldPasses)
	if err != nil {
		return err
	}
	var forms []string
	for i, tree := range trees {
		if i/foldRun%folds != fold {
			continue
		}
		forms = forms[:0]
		for _, w := range tree {
			forms = append(forms, w.Form)
		}
		for j, w := range t.Tag(forms) {
			tree[j].UPOS, tree[j].XPOS, tree[j].Features = w.UPOS, w.XPOS, w.Features
		}
	}
	return nil
}

func (m *Model) entries(all []conllu.Sentence, tagged []tagger.Sentence) []lemma.Entry {
	entries := make([]lemma.Entry, 0, m.Size.Words)
	for i, s := range tagged {
		if s.ForeignXPOS {
			m.tagger.Complete(s.Words)
		}
		for j, w := range TreeOf(&all[i]) {
			w.XPOS = s.Words[j].XPOS
			entries = append(entries, lemma.Entry{Form: w.Form, Lemma: w.Lemma, Tag: w.Tag()})
		}
	}
	return entries
}
