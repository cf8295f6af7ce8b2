package model

import (
	"context"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// wordClasses is the number of target word classes, and wordsPerClass the least
// text that each needs, which gives a small corpus fewer.
const (
	wordClasses   = 200
	wordsPerClass = 200
)

// untunedDistortion costs close languages little, and is most of what distant ones need.
const untunedDistortion = 10

// An Aligned is a text with its word alignment, from which models are built.
type Aligned struct {
	// Classes are from Text.Classes. Without them, only the plain phrase decoder can use the models.
	Classes []uint32

	base        Model // all that does not depend on which pairs are held out
	pairs       []bitext.Pair
	monolingual [][]uint32
	language    *decoder.Stream // a language model made elsewhere, or nil
}

// Splitter returns a compound splitter for the source words.
func (t *Text) Splitter() *morph.Splitter { return morph.NewSplitter(t.source, t.sourceCounts()) }

// Guide returns a splitter that follows the translations in the text. It starts from one
// that Splitter has made.
func (t *Text) Guide(ctx context.Context, splitter *morph.Splitter, threads int) (*morph.Splitter, error) {
	return splitter.Guided(ctx, wordsOf(t.pairs), t.source, t.target, threads)
}

func wordsOf(pairs []pair) []align.Pair {
	words := make([]align.Pair, len(pairs))
	for i := range pairs {
		words[i] = align.Pair{Source: pairs[i].Source.Words, Target: pairs[i].Target.Words}
	}
	return words
}

// Words returns the number of running source words.
func (t *Text) Words() (n int) {
	for i := range t.pairs {
		n += len(t.pairs[i].Source.Words)
	}
	return n
}

// HasCompounds reports whether a splitter would split at least n running source words.
func (t *Text) HasCompounds(splitter *morph.Splitter, n int) bool {
	for word, count := range t.sourceCounts() {
		if splitter.Split(t.source.Word(uint32(word))) == nil {
			continue
		}
		if n -= int(count); n <= 0 {
			return true
		}
	}
	return false
}

func (t *Text) sourceCounts() []uint32 {
	counts := make([]uint32, t.source.Len())
	for i := range t.pairs {
		for _, word := range t.pairs[i].Source.Words {
			counts[word]++
		}
	}
	return counts
}

// Classes sorts the target words into classes. It may run beside Align.
func (t *Text) Classes(ctx context.Context) ([]uint32, error) {
	sentences := slices.Clip(t.monolingual)
	for i := range t.pairs {
		sentences = append(sentences, t.pairs[i].Target.Words)
	}
	const fewest = 8
	found, err := learn.WordClasses(ctx, sentences, t.target.Len(), min(wordClasses, fewest+runningWords(sentences)/wordsPerClass))
	classes := make([]uint32, len(found))
	for word, class := range found {
		classes[word] = uint32(class)
	}
	return classes, err
}

func runningWords(sentences [][]uint32) (n int) {
	for _, sentence := range sentences {
		n += len(sentence)
	}
	return n
}

// Align splits compounds, unless the splitter is nil, and aligns the words.
func (t *Text) Align(ctx context.Context, splitter *morph.Splitter, options align.Options) (*Aligned, error) {
	source := lm.NewVocabulary()
	pairs := t.renumber(splitter, source, t.target)
	aligner, links, err := align.Train(ctx, wordsOf(pairs), source, t.target, options)
	if err != nil {
		return nil, err
	}
	err = parallel.Chunks(ctx, options.Threads, len(pairs), readBatch, func(_, start, end int) error {
		for i := start; i < end; i++ {
			pairs[i].link(links[i])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	a := &Aligned{pairs: bare(pairs), monolingual: t.monolingual}
	a.base = Model{Languages: t.Languages, aligner: aligner, splitter: splitter, orderer: t.orderer, suffixes: &index.Suffixes{Source: source, Target: t.target}}
	a.base.Settings = Settings{SplitCompounds: splitter != nil, Reorder: t.orderer.Name(), Distortion: untunedDistortion}
	a.base.Settings.CapitalStarts, a.base.Settings.CapitalWords = capitalHabits(a.pairs, t.target.Len())
	return a, nil
}

// Reorder names the way in which the sources are pre-ordered, or is "".
func (a *Aligned) Reorder() string { return a.base.Settings.Reorder }

// Build makes a model of the pairs, but for the examples held out, which may be nil.
func (a *Aligned) Build(ctx context.Context, heldOut *roaring.Bitmap, threads int) (*Model, error) {
	pairs := a.pairs
	if heldOut != nil {
		pairs = slices.DeleteFunc(slices.Clone(pairs), func(p bitext.Pair) bool { return heldOut.Contains(p.Example) })
	}
	sentences := a.targets(pairs)
	m := a.base
	m.Streams = make([]decoder.Stream, 1, decoder.MaxModels)
	if a.Classes != nil {
		m.Streams = m.Streams[:2]
	}
	m.suffixes = &index.Suffixes{Source: a.base.suffixes.Source, Target: a.base.suffixes.Target, Segments: make([]*bitext.Segment, 1)}
	err := parallel.Do(ctx, threads,
		func() (err error) {
			if a.Classes != nil {
				m.Streams[1], err = a.classModel(ctx, sentences, threads)
			}
			return err
		},
		func() (err error) { m.Streams[0], err = a.wordModel(ctx, sentences, threads); return err },
		func() (err error) { m.suffixes.Segments[0], err = bitext.Build(ctx, pairs, threads); return err },
		func() error { return m.learnTransliteration(ctx, pairs) },
		func() error {
			m.tendencies = bitext.CountTendencies(pairs, m.suffixes.Source.Len(), m.suffixes.Target.Len())
			m.alphabetical = morph.Alphabetical(m.suffixes.Source)
			return nil
		})
	if err != nil {
		return nil, err
	}
	m.useCorpus(&bitext.Corpus{Segments: m.suffixes.Segments})
	return &m, m.Phrases.Precompute(ctx, threads)
}

// TrainJoint trains the joint models on the model's own corpus.
func (m *Model) TrainJoint(ctx context.Context, threads int, progress func(done, total int)) (err error) {
	m.Joint, err = joint.Train(ctx, m.Corpus, m.suffixes.Source, m.suffixes.Target, threads, progress)
	return err
}

func (a *Aligned) targets(pairs []bitext.Pair) [][]uint32 {
	sentences := make([][]uint32, 0, len(pairs)+len(a.monolingual))
	for i := range pairs {
		sentences = append(sentences, pairs[i].Target.Words)
	}
	return append(sentences, a.monolingual...)
}

func (a *Aligned) wordModel(ctx context.Context, sentences [][]uint32, threads int) (decoder.Stream, error) {
	if a.language != nil {
		return *a.language, nil
	}
	ngrams, err := a.estimate(ctx, sentences, threads)
	if err != nil {
		return decoder.Stream{}, err
	}
	return decoder.Stream{Model: ngrams.Compile()}, nil
}

func (a *Aligned) estimate(ctx context.Context, sentences [][]uint32, threads int) (*lm.NGrams, error) {
	return lm.Estimate(ctx, sentences, a.base.suffixes.Target.Len(), lm.Options{Threads: threads, PruneFrom: 4, KeepIfRepetitive: true})
}

func (a *Aligned) classModel(ctx context.Context, sentences [][]uint32, threads int) (decoder.Stream, error) {
	symbols, classed := make([]uint32, 0, runningWords(sentences)), make([][]uint32, len(sentences))
	for i, sentence := range sentences {
		for _, word := range sentence {
			symbols = append(symbols, a.Classes[word])
		}
		classed[i] = symbols[len(symbols)-len(sentence):]
	}
	// What is seen once among so few symbols is mostly chance, and would triple the size.
	ngrams, err := lm.Estimate(ctx, classed, int(slices.Max(a.Classes))+1, lm.Options{Threads: threads, PruneFrom: 4})
	if err != nil {
		return decoder.Stream{}, err
	}
	return decoder.Stream{Model: ngrams.Compile(), Symbols: a.Classes}, nil
}
