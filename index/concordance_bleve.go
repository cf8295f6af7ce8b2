package index

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/blevesearch/bleve/v2/document"
	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/index/scorch/mergeplan"
	"github.com/blevesearch/bleve/v2/search"
	"github.com/blevesearch/bleve/v2/search/searcher"
	bleve "github.com/blevesearch/bleve_index_api"

	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/store"
)

// batchBytes of text make one bleve segment. Larger batches need less merging,
// but take more memory and are no faster.
const batchBytes = 1 << 18

// A termIndex is an open bleve index that has, for each example, its id and the
// terms of each side: no text, positions or frequencies.
type termIndex struct {
	index   bleve.Index
	queue   *bleve.AnalysisQueue // nil when read-only
	covered coverage
}

// openTermIndex opens the index in dir, or a new one in memory if dir is "".
func openTermIndex(dir string, covered coverage, writable bool, threads int) (*termIndex, error) {
	t := &termIndex{covered: covered}
	if writable {
		t.queue = bleve.NewAnalysisQueue(parallel.Threads(threads))
	}
	var err error
	if t.index, err = scorch.NewScorch(scorch.Name, map[string]any{"path": dir, "read_only": !writable}, t.queue); err == nil {
		err = t.index.Open()
	}
	if err != nil {
		t.closeQueue()
		return nil, fmt.Errorf("opening the concordance: %w", err)
	}
	return t, nil
}

func (t *termIndex) close() error {
	defer t.closeQueue()
	return t.index.Close()
}

func (t *termIndex) closeQueue() {
	if t.queue != nil {
		t.queue.Close()
	}
}

// catchUp brings the index level with view. If it is stopped, the batches that
// were done are kept, and covered says which they are.
func (t *termIndex) catchUp(ctx context.Context, view *store.View, q *phraseQuery) error {
	if err := t.dropRemoved(view, q.memory.ID); err != nil {
		return err
	}
	total, done := 0, 0
	for _, memory := range view.Memories() {
		if memory.ID == q.memory.ID {
			total = memory.Examples - t.covered.Examples
		}
	}
	batch, size := bleve.NewBatch(), 0
	for example, err := range view.Examples(q.memory.ID, t.covered.Last+1) {
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if done == 0 && q.Progress != nil {
			q.Progress(0, total)
		}
		batch.Update(newDocument(example, q.splitters))
		size += len(example.Source) + len(example.Target)
		if done++; size < batchBytes && done < total {
			continue
		}
		if err := t.index.Batch(batch); err != nil {
			return fmt.Errorf("writing the concordance: %w", err)
		}
		t.covered.add(len(batch.IndexOps), example)
		batch, size = bleve.NewBatch(), 0
		if q.Progress != nil {
			q.Progress(done, total)
		}
	}
	return nil
}

func newDocument(example store.Example, splitters [fields]termSplitter) *document.Document {
	const options = bleve.IndexField | bleve.SkipFreqNorm
	d := document.NewDocument(documentID(example.ID))
	for field, raw := range [fields]string{sourceField: example.Source, targetField: example.Target} {
		d.AddField(document.NewTextFieldCustom(fieldNames[field], nil, []byte(raw), options, splitters[field]))
	}
	return d
}

func documentID(id uint32) string { return strconv.FormatUint(uint64(id), 10) }

func (t *termIndex) dropRemoved(view *store.View, memory uint32) error {
	removed, err := view.Removed(memory)
	if err != nil {
		return err
	}
	batch := bleve.NewBatch()
	for ids := roaring.AndNot(removed, t.covered.removed()).Iterator(); ids.HasNext() && ids.PeekNext() <= t.covered.Last; {
		batch.Delete(documentID(ids.Next()))
	}
	if len(batch.IndexOps) > 0 {
		if err := t.index.Batch(batch); err != nil {
			return fmt.Errorf("writing the concordance: %w", err)
		}
	}
	t.covered.Examples -= len(batch.IndexOps)
	t.covered.Removed = removed.ToArray()
	return nil
}

// settle waits for the merges that are due. Closing abandons a merge, so an index
// that is only ever open briefly would otherwise gain a segment each time.
func (t *termIndex) settle(ctx context.Context) error {
	if index, ok := t.index.(*scorch.Scorch); ok {
		options := mergeplan.DefaultMergePlanOptions
		if err := index.ForceMerge(ctx, &options); err != nil {
			return fmt.Errorf("merging the concordance: %w", err)
		}
	}
	return t.index.Batch(bleve.NewBatch()) // returns once all before it is on disk
}

// addHolders adds to ids the examples that have all the terms in a field.
func (t *termIndex) addHolders(ctx context.Context, ids *roaring.Bitmap, field string, terms []string) (err error) {
	if len(terms) == 0 {
		return nil
	}
	reader, err := t.index.Reader()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	all, err := newConjunction(ctx, reader, field, terms)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, all.Close()) }()
	state := &search.SearchContext{DocumentMatchPool: search.NewDocumentMatchPool(all.DocumentMatchPoolSize(), 0)}
	for {
		match, err := all.Next(state)
		if err != nil || match == nil {
			return err
		}
		name, err := reader.ExternalID(match.IndexInternalID)
		if err != nil {
			return err
		}
		id, err := strconv.ParseUint(name, 10, 32)
		if err != nil {
			return err
		}
		ids.Add(uint32(id))
		state.DocumentMatchPool.Put(match)
	}
}

func newConjunction(ctx context.Context, reader bleve.IndexReader, field string, terms []string) (search.Searcher, error) {
	unscored := search.SearcherOptions{Score: "none"}
	var parts []search.Searcher
	for _, term := range slices.Compact(slices.Sorted(slices.Values(terms))) {
		part, err := searcher.NewTermSearcher(ctx, reader, term, field, 1, unscored)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return searcher.NewConjunctionSearcher(ctx, reader, parts, unscored)
}
