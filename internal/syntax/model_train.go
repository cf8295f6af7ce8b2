package syntax

import (
	"context"
	"slices"
	"strings"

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

// A survey is how a treebank is annotated.
type survey struct {
	words, features int
	native          map[string]int // how many words have each native tag
}

func surveyOf(treebank []conllu.Sentence) survey {
	v := survey{native: map[string]int{}}
	for _, s := range treebank {
		for _, w := range s.Words {
			v.words++
			v.features += strings.Count(w.Features, "=")
			v.native[w.XPOS]++
		}
	}
	return v
}

// reconcile marks the sentences of a treebank whose native tags are mostly unknown to the
// largest, or that has under two thirds of the features per word of the fullest.
func reconcile(treebanks [][]conllu.Sentence) []tagger.Sentence {
	surveys := make([]survey, len(treebanks))
	largest, fullest := survey{}, survey{words: 1}
	for i, treebank := range treebanks {
		v := surveyOf(treebank)
		if surveys[i] = v; v.words-v.native[""] > largest.words-largest.native[""] {
			largest = v
		}
		if int64(v.features)*int64(fullest.words) > int64(fullest.features)*int64(v.words) {
			fullest = v
		}
	}
	var sentences []tagger.Sentence
	for i, v := range surveys {
		shared := 0
		for tag, count := range v.native {
			if tag != "" && largest.native[tag] > 0 {
				shared += count
			}
		}
		for _, s := range treebanks[i] {
			words := make([]tagger.Word, len(s.Words))
			for j, w := range s.Words {
				words[j] = tagger.Word{Form: w.Form, UPOS: w.UPOS, XPOS: w.XPOS, Features: w.Features}
			}
			sentences = append(sentences, tagger.Sentence{
				Words: words, ForeignXPOS: largest.words > 0 && 2*shared < v.words,
				SparseFeatures: 3*int64(v.features)*int64(fullest.words) < 2*int64(fullest.features)*int64(v.words),
			})
		}
	}
	return sentences
}
