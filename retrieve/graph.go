package retrieve

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/retrieve/internal/wordgraph"
)

// A graphSegment has the word graphs of an index segment, and the thesaurus in
// terms of that segment's keys.
type graphSegment struct {
	graph   *wordgraph.Graph
	classes []thesaurus.Class // per key
	members []member          // ascending
}

// A member is a content word of a segment, under a concept of a dictionary.
type member struct {
	sense thesaurus.Sense
	key   uint32
}

func graphWord(key uint32, class thesaurus.Class) wordgraph.Word {
	return wordgraph.Word{Key: key, Function: class.Function(), Group: class.Group()}
}

func buildGraphSegment(ctx context.Context, segment *inverted.Segment, t *thesaurus.Thesaurus) ([]byte, error) {
	classes := make([]thesaurus.Class, segment.KeyCount())
	var members []member
	for key := range uint32(len(classes)) {
		if classes[key] = t.Class(segment.KeyName(key)); !classes[key].Function() {
			for _, sense := range t.Senses(segment.KeyName(key)) {
				members = append(members, member{sense, key})
			}
		}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(a.sense, b.sense), cmp.Compare(a.key, b.key)) })
	graph, err := wordgraph.Build(ctx, segment.Len(), segment.Keys, func(key uint32) wordgraph.Word { return graphWord(key, classes[key]) })
	if err != nil {
		return nil, err
	}
	var w flat.Writer
	graph.Encode(&w)
	flat.Put(&w, classes)
	flat.Put(&w, members)
	return w.Bytes(), nil
}

func decodeGraphSegment(data []byte) (*graphSegment, error) {
	r := flat.NewReader(data)
	g := &graphSegment{graph: wordgraph.Decode(r), classes: flat.Get[thesaurus.Class](r), members: flat.Get[member](r)}
	return g, r.Err()
}

// searchGraph compares the query with the entries that A* finds within the bar.
// The graphs know only keys, so what they find is then charged in full.
func (s *search) searchGraph() {
	measure := wordgraph.Measure{Gap: wordCost, Uniform: true}
	if s.semantic {
		measure = wordgraph.Measure{Gap: wordCost, Near: levelCost(s.meaning.nearest), Far: levelCost(thesaurus.Remote)}
	}
	s.graphs.Search(s.meaning.segment.graph, s.meaning.terms, measure, (*graphJudge)(s))
}

// A graphJudge is a search as a wordgraph.Judge.
type graphJudge search

func (j *graphJudge) Replace(position int, key uint32) int {
	return levelCost(j.meaning.level(position, key))
}

func (j *graphJudge) Limit(length int) int { return j.best.costLimit((*search)(j).divisor(length)) }

func (j *graphJudge) Found(entries []uint32, cost int) {
	for _, entry := range entries {
		(*search)(j).charge(entry, cost)
	}
}
