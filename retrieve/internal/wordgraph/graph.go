// Package wordgraph finds the sentences nearest to a query by searching many at
// once, after Doi, Yamamoto and Sumita (2005).
//
// Sentences are classed by their numbers of content and function words, and each
// class is a minimal acyclic automaton. The classes are searched by A*, the most
// promising first. The counts bound the cost still to come, since a content word
// can be paired only with a content word. Nothing within the limit is missed.
//
// It departs from the paper in three ways.
//
// The paper merges the states that reach one node, and so keeps only the nearest
// sentences. Here a state is a path from the start together with all positions in
// the query that it may have reached. So the runners-up are found too, no state is
// met twice, and the work never exceeds that of comparing with each sentence.
//
// Each edge has a summary of the words beyond it, which tightens the paper's bound
// by the query's words that cannot be matched there. This also does the job of the
// paper's pseudo nodes, of keeping deletions at the start from flooding the queue.
//
// The automata are built in one pass over sorted sentences (Daciuk and others 2000).
package wordgraph

import "github.com/precedent-mt/precedent/internal/flat"

// A Word is what the graph needs to know of a word.
type Word struct {
	Key      uint32 // below 2^31
	Function bool
	// Group is shared by the words that are cheap to put in each other's place. It is
	// 0 for a word that is in none.
	Group uint8
}

// contentLabel makes the edges of content words sort after those of function words.
const contentLabel = 1 << 31

func (w Word) label() uint32 {
	if w.Function {
		return w.Key
	}
	return w.Key | contentLabel
}

// A summary is a set of words, hashed to bits. A clear bit proves a word absent.
type summary struct {
	functions       uint64
	content, groups uint32
}

func (w Word) summary() summary {
	group := uint32(w.Group)
	if group == 0 {
		group = w.Key
	}
	if w.Function {
		return summary{functions: 1 << (group % 64)}
	}
	return summary{content: 1 << (w.Key % 32), groups: 1 << (group % 32)}
}

func (s summary) with(other summary) summary {
	return summary{s.functions | other.functions, s.content | other.content, s.groups | other.groups}
}

// An edge carries all that is known of the node it leads to, so that a node's edges
// are judged in one sweep of memory. The goal is the node with no edges.
type edge struct {
	beyond      summary
	label       uint32
	first, size uint32 // the next node's edges
	// skipped counts the paths through the earlier edges of the same node. Its sum
	// along a path is the number of that path's sentence.
	skipped uint32
}

// counts are numbers of words.
type counts struct{ content, functions int32 }

func (c counts) total() int { return int(c.content + c.functions) }

// A class is the sentences that have the same counts.
type class struct {
	start edge
	counts
}

// A Graph holds the automata of all classes. It is safe for concurrent use.
type Graph struct {
	classes []class
	edges   []edge   // a node's are together, sorted by label
	starts  []uint32 // per distinct sentence and one more: its first place in entries
	entries []uint32
}

// Encode writes the graph for Decode.
func (g *Graph) Encode(w *flat.Writer) {
	flat.Put(w, g.classes)
	flat.Put(w, g.edges)
	flat.Put(w, g.starts)
	flat.Put(w, g.entries)
}

// Decode returns a graph that borrows the reader's buffer.
func Decode(r *flat.Reader) *Graph {
	g := &Graph{classes: flat.Get[class](r), edges: flat.Get[edge](r), starts: flat.Get[uint32](r), entries: flat.Get[uint32](r)}
	r.Require(len(g.starts) > 0 && int(g.starts[len(g.starts)-1]) == len(g.entries))
	return g
}
