package stem

import (
	"context"
	"errors"
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Options say how to train.
type Options struct {
	Filter morph.Filter // for stems; morphemes are not filtered
	// Common is the count from which a word is not cut into morphemes.
	Common   int
	Threads  int
	Progress func(done, total int) // may be nil
}

// Train learns the morphology of both languages from the examples of a word model, and
// aligns and indexes them as stems and as morphemes.
func Train(ctx context.Context, words *model.Model, o Options) (*Model, error) {
	t := &trainer{Options: o, Model: &Model{filter: o.Filter}, pairs: words.Corpus.Pairs(), corpus: words.Corpus}
	if len(t.pairs) == 0 {
		return nil, errors.New("the memory has no example to learn stems from; import some first")
	}
	t.source, t.target = words.Words()
	steps := []func(context.Context) error{t.learnSource, t.learnTarget, t.indexStems, t.indexMorphemes}
	for done, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
		if o.Progress != nil {
			o.Progress(done+1, len(steps))
		}
	}
	return t.Model, nil
}

type trainer struct {
	Options
	*Model
	corpus         *bitext.Corpus
	pairs          []bitext.Pair
	source, target *vocab.Vocabulary
}

func (t *trainer) learnSource(ctx context.Context) (err error) {
	t.common = vocab.New()
	var words []string
	for id := range uint32(t.source.Len()) {
		count := t.corpus.SourceCount(id)
		if count > 0 {
			words = append(words, unstressed(t.source.Word(id)))
		}
		if count >= t.Common {
			t.common.Add(t.source.Word(id))
		}
	}
	t.segmenter, err = morph.NewSegmenter(ctx, words)
	return err
}

func (t *trainer) learnTarget(ctx context.Context) error {
	words := make([]string, t.target.Len())
	for id := range words {
		words[id] = unstressed(t.target.Word(uint32(id)))
	}
	segmenter, err := morph.NewSegmenter(ctx, words)
	if err != nil {
		return err
	}
	firsts := map[string]uint32{}
	for id, word := range words {
		stem := segmenter.Segment(word, t.filter)[0]
		if _, ok := firsts[stem]; !ok {
			firsts[stem] = uint32(id)
		}
		t.targetStems = append(t.targetStems, firsts[stem])
	}
	return nil
}

// indexStems aligns stems with stems. The same links then join stems to words.
func (t *trainer) indexStems(ctx context.Context) error {
	var pairs []bitext.Pair
	t.stems, pairs = t.respell(func(word string) []string { return []string{t.stemOf(word)} })
	sentences := make([][]uint32, len(pairs))
	for i := range pairs {
		for _, word := range pairs[i].Target.Words {
			sentences[i] = append(sentences[i], t.targetStems[word])
		}
		pairs[i].Target.Words = sentences[i]
	}
	ngrams, err := lm.Estimate(ctx, sentences, t.target.Len(), lm.Options{Threads: t.Threads, PruneFrom: 4, KeepIfRepetitive: true})
	if err != nil {
		return err
	}
	t.language = ngrams.Compile()
	if err := t.realign(ctx, pairs, t.stems); err != nil {
		return err
	}
	if t.stemToStem, err = t.index(ctx, pairs, t.stems); err != nil {
		return err
	}
	for i := range pairs {
		pairs[i].Target.Words = t.pairs[i].Target.Words
	}
	t.stemToWord, err = t.index(ctx, pairs, t.stems)
	return err
}

func (t *trainer) indexMorphemes(ctx context.Context) (err error) {
	var pairs []bitext.Pair
	t.morphemes, pairs = t.respell(t.morphemesOf)
	if err := t.realign(ctx, pairs, t.morphemes); err != nil {
		return err
	}
	t.morphemeToWord, err = t.index(ctx, pairs, t.morphemes)
	return err
}

// respell returns the pairs with each source word replaced by one or more others, which all
// have its links. A sentence that would grow too long loses its last suffixes.
func (t *trainer) respell(spell func(word string) []string) (*vocab.Vocabulary, []bitext.Pair) {
	words := vocab.New()
	spellings := make([][]uint32, t.source.Len())
	for id := range uint32(len(spellings)) {
		if id <= bitext.Boundary { // these keep their ids
			words.Add(t.source.Word(id))
			continue
		}
		for _, part := range spell(t.source.Word(id)) {
			spellings[id] = append(spellings[id], words.Add(part))
		}
	}
	pairs := slices.Clone(t.pairs)
	for i := range pairs {
		old, s := pairs[i].Source, bitext.Sentence{}
		for at, word := range old.Words {
			room := bitext.MaxWords - len(s.Words) - (len(old.Words) - at - 1)
			for _, part := range spellings[word][:min(len(spellings[word]), room)] {
				s.Words, s.Forms, s.Spans = append(s.Words, part), append(s.Forms, old.Forms[at]), append(s.Spans, old.Spans[at])
			}
		}
		pairs[i].Source, pairs[i].Places = s, nil
	}
	return words, pairs
}

// realign links the pairs afresh, but for numbers and placeholders, which keep their twins.
func (t *trainer) realign(ctx context.Context, pairs []bitext.Pair, source *vocab.Vocabulary) error {
	words := make([]align.Pair, len(pairs))
	for i := range pairs {
		words[i] = align.Pair{Source: pairs[i].Source.Words, Target: pairs[i].Target.Words}
	}
	_, found, err := align.Train(ctx, words, source, t.target, align.Options{Threads: t.Threads})
	if err != nil {
		return err
	}
	for i, links := range found {
		p := &pairs[i]
		links = slices.DeleteFunc(links, func(l align.Link) bool {
			return (p.Source.Forms[l.Source]|p.Target.Forms[l.Target])&bitext.Literal != 0
		})
		for at, span := range p.Source.Spans {
			if p.Source.Forms[at]&bitext.Literal != 0 && span.Aligned() {
				links = append(links, align.Link{Source: uint16(at), Target: uint16(span.First)})
			}
		}
		p.SetLinks(links)
	}
	return nil
}

func (t *trainer) index(ctx context.Context, pairs []bitext.Pair, source *vocab.Vocabulary) (view, error) {
	segment, err := bitext.Build(ctx, pairs, t.Threads)
	return view{segment: segment, tendencies: bitext.CountTendencies(pairs, source.Len(), t.target.Len())}, err
}
