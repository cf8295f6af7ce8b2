// Package frame translates a clause by a like clause of the target text, its frame (Markantonatou
// et al. 2005).
//
// The translations of the chunks' heads are narrowed by how often they occur together. Frames are
// retrieved by verb and number of chunks, and scored twice: by the chunks' labels and heads, and
// then by all their words. The best give the order of the chunks and their prepositions. A chunk
// that fits well is taken as it is, one that fits fairly is modified, and one that does not is
// replaced by a chunk of another sentence with the same label and head. The index keeps a fixed
// number of frames for a verb, which bounds the cost of a clause.
//
// The paper keeps one frame and fails without any. Here a few compete, and a clause with none has
// its chunks replaced where they stand. Questions have frames of their own, and a clause that is
// cut by punctuation or by another clause is taken piece by piece.
package frame

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
)

const (
	mostChunks  = 8   // in a frame
	mostEntries = 300 // frames for a verb, or chunks for a head
)

// A frame is the chunks of a clause. Those that it does not need are empty.
type frame [mostChunks]lattice.Span

// A Model is the clauses and chunks of a corpus. It is safe for concurrent use.
type Model struct {
	shared  *monolingual.Model
	classes []uint32
	support lattice.Support
	frames  lattice.Index[frame]
	chunks  lattice.Index[lattice.Span]
	pairs   lattice.Index[uint32] // of heads in one clause; only the counts matter
}

func frameKey(verb uint32, participants int, asks bool) lattice.Key {
	key := lattice.Key(0).With(verb).With(uint32(participants))
	if asks {
		return key.With(1)
	}
	return key
}

func chunkKey(l label, head uint32) lattice.Key {
	if l == subject {
		l = object // any noun phrase will do
	}
	return lattice.Key(0).With(uint32(l)).With(head)
}

func pairKey(a, b uint32) lattice.Key { return lattice.Key(0).With(min(a, b)).With(max(a, b)) }

// Train indexes the clauses and chunks of a corpus.
func Train(ctx context.Context, shared *monolingual.Model) (*Model, error) {
	var c collectors
	err := lattice.EachSentence(ctx, shared, func(sentence int, tokens []monolingual.Token, tree syntax.Tree) {
		asks := lattice.IsQuestion(shared, tokens)
		for _, found := range clauses(tree, tree.Chunks(), asks, func(i int) bool { return tree[i].UPOS == "PUNCT" }) {
			c.add(sentence, tokens, found)
		}
	})
	if err != nil {
		return nil, err
	}
	return &Model{
		shared: shared, classes: lattice.Classes(shared), support: lattice.FindSupport(shared),
		frames: c.frames.Index(mostEntries), chunks: c.chunks.Index(mostEntries), pairs: c.pairs.Index(1),
	}, nil
}

type collectors struct {
	frames lattice.Collector[frame]
	chunks lattice.Collector[lattice.Span]
	pairs  lattice.Collector[uint32]
}

func (c *collectors) add(sentence int, tokens []monolingual.Token, found clause) {
	var f frame
	var identity lattice.Key
	participants := 0
	for i, part := range found.parts {
		head, words := tokens[part.head].Lemma, tokens[part.units[0]:part.units[0]+len(part.units)]
		f[i] = lattice.Span{Start: uint8(part.units[0]), End: uint8(part.units[0] + len(words)), Head: uint8(part.head), Label: uint8(part.label)}
		c.chunks.Add(chunkKey(part.label, head), lattice.Key(0).WithTokens(words), sentence, f[i])
		for _, earlier := range found.parts[:i] {
			c.pairs.Add(pairKey(tokens[earlier.head].Lemma, head), 0, sentence, 0)
		}
		identity = identity.WithTokens(words)
		if part.label < verb {
			participants++
		}
	}
	if found.verb >= 0 {
		c.frames.Add(frameKey(tokens[found.parts[found.verb].head].Lemma, participants, found.asks), identity, sentence, f)
	}
}

// Encode appends the model to w.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.support)
	m.frames.Encode(w)
	m.chunks.Encode(w)
	m.pairs.Encode(w)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader, shared *monolingual.Model) *Model {
	return &Model{
		shared, lattice.Classes(shared), flat.GetValue[lattice.Support](r),
		lattice.DecodeIndex[frame](r), lattice.DecodeIndex[lattice.Span](r), lattice.DecodeIndex[uint32](r),
	}
}
