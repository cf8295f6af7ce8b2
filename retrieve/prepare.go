package retrieve

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/internal/thesaurus/stored"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// derivation is part of every stamp. Raise it with any change to how word classes
	// or graphs are made or laid out, so that older files are not used.
	derivation = 1
	// costlyExamples is where deriving takes more than a few milliseconds.
	costlyExamples = 1024
	// mostLearned examples are plenty for 256 classes, and bound the time to learn them.
	mostLearned = 1 << 18
	// learnedBits of the number of examples count, so classes are learned again each
	// time that a memory has grown by a seventh to a quarter.
	learnedBits = 3
)

// semantics is what the semantic measure and the graph method need beside the index.
type semantics struct {
	thesaurus *thesaurus.Thesaurus
	segments  []*graphSegment // one for each of the index's
}

// Prepare gets ready for the semantic measure and the graph method. The first time
// it learns word classes and builds graphs, which takes seconds for a large memory;
// after that it takes them from the cache, and only new examples cost any work.
// Progress may be nil.
//
// A look-up that needs this does it by itself, but with no cache.
func (r *Retriever) Prepare(ctx context.Context, cache *Cache, progress func(step string, done, total int64)) error {
	if r.semantics.Load() != nil {
		return nil
	}
	r.preparing.Lock()
	defer r.preparing.Unlock()
	if r.semantics.Load() != nil {
		return nil
	}
	dictionaries, err := stored.Open(r.view, r.language)
	if err != nil {
		return err
	}
	p := preparation{index: r.index, cache: cache.visit(r.memory), progress: progress}
	prepared, err := p.run(ctx, dictionaries)
	if p.cache.end(err == nil); err != nil {
		return fmt.Errorf("preparing the word graphs: %w", err)
	}
	r.semantics.Store(prepared)
	return nil
}

type preparation struct {
	index    *index.Index
	digests  []uint64 // per segment
	cache    *cacheVisit
	progress func(step string, done, total int64)
}

func (p *preparation) report(step string, done, total int) {
	if p.progress != nil {
		p.progress(step, int64(done), int64(total))
	}
}

func (p *preparation) run(ctx context.Context, dictionaries []*thesaurus.Dictionary) (*semantics, error) {
	segments := p.index.Segments()
	for _, segment := range segments {
		p.digests = append(p.digests, segment.Digest())
	}
	hierarchy, err := p.hierarchy(ctx)
	if err != nil {
		return nil, err
	}
	s := &semantics{thesaurus: &thesaurus.Thesaurus{Hierarchy: hierarchy, Dictionaries: dictionaries}}
	digest := numeric.Mix(derivation, s.thesaurus.Digest())
	for i, segment := range segments {
		data, err := p.cache.fetch(numeric.Mix(digest, p.digests[i]), segment.Len() >= costlyExamples, func() ([]byte, error) {
			p.report("building word graphs", i, len(segments))
			return buildGraphSegment(ctx, segment, s.thesaurus)
		})
		if err != nil {
			return nil, err
		}
		graph, err := decodeGraphSegment(data)
		if err != nil {
			return nil, err
		}
		s.segments = append(s.segments, graph)
	}
	return s, nil
}

// hierarchy returns the word classes of the memory's oldest examples. Their number
// is rounded down, so that an addition seldom changes them; and they are chosen
// without regard to segments, so that how they were imported does not matter.
func (p *preparation) hierarchy(ctx context.Context) (*thesaurus.Hierarchy, error) {
	segments := p.index.Segments()
	var live [][]uint32 // per segment, its entries that are not removed
	examples := 0
	for _, segment := range segments {
		if examples < mostLearned {
			live = append(live, p.liveEntries(segment))
			examples += len(live[len(live)-1])
		}
	}
	if examples = min(examples, mostLearned); examples > costlyExamples {
		examples &^= 1<<(bits.Len(uint(examples))-learnedBits) - 1
	}
	stamp := numeric.Mix(derivation, uint64(examples))
	for i, wanted := 0, examples; wanted > 0; i, wanted = i+1, wanted-len(live[i]) {
		stamp = numeric.Mix(numeric.Mix(stamp, p.digests[i]), numeric.HashWords(live[i]))
	}
	data, err := p.cache.fetch(stamp, examples >= costlyExamples, func() ([]byte, error) {
		p.report("learning word classes", 0, 0)
		words, sentences := oldest(segments, live, examples)
		hierarchy, err := thesaurus.Learn(ctx, words, sentences)
		if err != nil {
			return nil, err
		}
		return hierarchy.Bytes(), nil
	})
	if err != nil {
		return nil, err
	}
	return thesaurus.DecodeHierarchy(data)
}

func (p *preparation) liveEntries(segment *inverted.Segment) []uint32 {
	entries := make([]uint32, 0, segment.Len())
	for entry := range uint32(segment.Len()) {
		if !p.index.Removed(segment.ID(entry)) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// oldest returns the sources of the first n of the entries by id, in one vocabulary.
func oldest(segments []*inverted.Segment, live [][]uint32, n int) (words *vocab.Vocabulary, sentences [][]uint32) {
	words = vocab.New()
	for i, entries := range live {
		segment := segments[i]
		slices.SortFunc(entries, func(a, b uint32) int { return cmp.Compare(segment.ID(a), segment.ID(b)) })
		for _, entry := range entries[:min(len(entries), n-len(sentences))] {
			sentence := slices.Clone(segment.Keys(entry))
			for j, key := range sentence {
				sentence[j] = words.Add(segment.KeyName(key))
			}
			sentences = append(sentences, sentence)
		}
	}
	return words, sentences
}
