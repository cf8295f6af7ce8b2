// Package joint scores a translation word by word against its source, with two neural
// joint models (Devlin et al. 2014). One predicts each target word from the three
// before it and the seven source words around its own; the other predicts each source
// word from its neighbours and the seven target words around its translation. So the
// first judges the choice of words, and the second notices what was left out.
//
// Both are trained on the memory's aligned examples alone, and only when those are
// few. They only ever rank what the other engines propose.
package joint

import (
	"cmp"
	"context"
	"hash/crc32"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/neural"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// The directions, each of which has a network.
const (
	toTarget = iota
	toSource
	directions
)

const (
	// epochs is how often the networks see the text. With two they add nothing to the
	// counts, and with many more they learn it by heart.
	epochs = 4
	// Below fewestWords there is too little to learn from. Above mostRunningWords they
	// would take longer than all the rest of training, and the counts need less help.
	fewestWords      = 30_000
	mostRunningWords = 700_000
	// The commonest words of each language have a symbol each. Others share one with
	// the words that end alike.
	mostWords  = 12_000
	leastCount = 3
	endings    = 256
	// One in so many rare words stays unknown, so that the network learns what to make of those.
	unknownEvery = 8
)

// Symbols that stand for no word of the text.
const (
	unknown = iota
	outside // beyond either end of a sentence
	firstEnding
	firstWord = firstEnding + endings
)

// A Model is safe for concurrent use.
type Model struct {
	networks [directions]*neural.Network
	symbols  [directions][]uint16 // by word, for the language that each network predicts
}

// Suits reports whether a corpus has the size at which joint models are worth training.
func Suits(corpus *bitext.Corpus) bool {
	words := corpus.Segments[0].Target.Len()
	return words >= fewestWords && words <= mostRunningWords
}

// Train learns from the first segment of a corpus that suits.
func Train(ctx context.Context, corpus *bitext.Corpus, source, target *vocab.Vocabulary, threads int, progress func(done, total int)) (*Model, error) {
	m := &Model{}
	var sizes [directions]int
	m.symbols[toTarget], sizes[toTarget] = symbolsOf(target, corpus.TargetCount)
	m.symbols[toSource], sizes[toSource] = symbolsOf(source, corpus.SourceCount)
	// Equal work for both keeps two cores busy to the end.
	lessons := epochs * (corpus.Segments[0].Source.Len() + corpus.Segments[0].Target.Len()) / 2
	return m, parallel.For(ctx, threads, directions, func(_, direction int) (err error) {
		events := m.gather(corpus, direction)
		report := func(done int) {
			if direction == toSource { // the last to start
				progress(done, lessons)
			}
		}
		m.networks[direction], err = neural.Train(ctx, events, 2*max(sizes[toTarget], sizes[toSource]), sizes[direction], lessons, report)
		return err
	})
}

// symbolsOf returns the symbol of each word, and the number of symbols.
func symbolsOf(words *vocab.Vocabulary, count func(...uint32) int) (symbols []uint16, size int) {
	symbols, counts := make([]uint16, words.Len()), make([]int, words.Len())
	var common []uint32
	for id := bitext.Boundary + 1; int(id) < len(symbols); id++ {
		if counts[id] = count(id); counts[id] >= leastCount {
			common = append(common, id)
		}
		if word := words.Word(id); id%unknownEvery != 0 {
			symbols[id] = firstEnding + uint16(crc32.ChecksumIEEE([]byte(word[max(0, len(word)-2):]))%endings)
		}
	}
	slices.SortStableFunc(common, func(a, b uint32) int { return cmp.Compare(counts[b], counts[a]) })
	common = common[:min(len(common), mostWords)]
	for rank, id := range common {
		symbols[id] = firstWord + uint16(rank)
	}
	return symbols, firstWord + len(common)
}

func (m *Model) gather(corpus *bitext.Corpus, direction int) (events []neural.Event) {
	segment := corpus.Segments[0]
	var pair bitext.Pair
	var r reading
	var from []int
	for i := range segment.Len() {
		segment.Pair(i, &pair)
		from = corpus.AppendSources(from[:0], &pair)
		events = r.appendEvents(events, m, direction, pair.Source.Words, pair.Target.Words, from)
	}
	return events
}

// Encode writes the model, which may be nil.
func (m *Model) Encode(w *flat.Writer) {
	if flat.PutValue(w, m != nil); m == nil {
		return
	}
	for direction, network := range m.networks {
		flat.Put(w, m.symbols[direction])
		network.Encode(w)
	}
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Model {
	if !flat.GetValue[bool](r) {
		return nil
	}
	m := &Model{}
	for direction := range m.networks {
		m.symbols[direction], m.networks[direction] = flat.Get[uint16](r), neural.Decode(r)
	}
	return m
}
