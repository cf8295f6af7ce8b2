package retrieve

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
)

// prunedDP is the paper's Pruning-DP, the best of its baselines, over one segment.
// It looks for an exact match in a hash table. Then it takes the different sentences
// class by class, passes over the classes whose counts put them out of reach, and gives
// up a table of distances at the first row that is all above the limit.
type prunedDP struct {
	exact   map[string]*distinct
	classes []*countClass
	row     []int
}

type distinct struct{ keys, entries []uint32 }

type countClass struct {
	content, functions int
	sentences          []*distinct
	least              candidate // for the query in hand
}

func newPrunedDP(r *Retriever) *prunedDP {
	segment, classes := r.index.Segments()[0], r.semantics.Load().segments[0].classes
	p, byCounts := &prunedDP{exact: map[string]*distinct{}}, map[[2]int][]uint32{}
	for entry := range uint32(segment.Len()) {
		var counts [2]int
		for _, key := range segment.Keys(entry) {
			if classes[key].Function() {
				counts[1]++
			} else {
				counts[0]++
			}
		}
		byCounts[counts] = append(byCounts[counts], entry)
	}
	for counts, entries := range byCounts {
		// A class lies in one run of memory, as it does in the graph.
		class := &countClass{content: counts[0], functions: counts[1]}
		keys, sentences := make([]uint32, 0, len(entries)*(counts[0]+counts[1])), make([]distinct, 0, len(entries))
		for _, entry := range entries {
			name := fmt.Sprint(segment.Keys(entry))
			if p.exact[name] == nil {
				first := len(keys)
				keys = append(keys, segment.Keys(entry)...)
				sentences = append(sentences, distinct{keys: keys[first:]})
				p.exact[name] = &sentences[len(sentences)-1]
				class.sentences = append(class.sentences, p.exact[name])
			}
			p.exact[name].entries = append(p.exact[name].entries, entry)
		}
		p.classes = append(p.classes, class)
	}
	return p
}

func (p *prunedDP) search(s *search) {
	judge, functions := (*graphJudge)(s), 0
	same := p.exact[fmt.Sprint(s.keys)]
	if same != nil {
		judge.Found(same.entries, 0)
	}
	for _, term := range s.meaning.terms {
		if term.Function {
			functions++
		}
	}
	gaps := func(a, b int) int { return wordCost * max(a-b, b-a) }
	for _, c := range p.classes {
		c.least = candidate{cost: gaps(c.content, len(s.keys)-functions) + gaps(c.functions, functions), length: s.divisor(c.content + c.functions)}
	}
	slices.SortFunc(p.classes, func(a, b *countClass) int {
		return cmp.Or(compareCandidates(a.least, b.least), cmp.Compare(a.content, b.content))
	})
	for _, c := range p.classes {
		limit := s.best.costLimit(c.least.length)
		for _, sentence := range c.sentences {
			if c.least.cost > limit {
				break
			}
			if cost := p.distance(s, sentence.keys, limit); cost <= limit && sentence != same {
				judge.Found(sentence.entries, cost)
				limit = s.best.costLimit(c.least.length)
			}
		}
	}
}

func (p *prunedDP) distance(s *search, keys []uint32, limit int) int {
	row := p.row[:0]
	for j := range len(s.keys) + 1 {
		row = append(row, j*wordCost)
	}
	p.row = row
	for _, key := range keys {
		diagonal, content := row[0], !s.meaning.segment.classes[key].Function()
		row[0] += wordCost
		least := row[0]
		for j, wanted := range s.keys {
			cost := min(row[j], row[j+1]) + wordCost
			if key == wanted {
				cost = min(cost, diagonal)
			} else if content && !s.meaning.terms[j].Function {
				cost = min(cost, diagonal+levelCost(s.meaning.level(j, key)))
			}
			diagonal, row[j+1], least = row[j+1], cost, min(least, cost)
		}
		if least > limit {
			return least
		}
	}
	return row[len(s.keys)]
}

// filterByFunctionWords is the count filter under the semantic measure, where only the
// function words have to be shared: any content word might be replaced.
func filterByFunctionWords(s *search) {
	var functions []uint32
	content := 0
	for j, term := range s.meaning.terms {
		if term.Function {
			functions = append(functions, s.keys[j])
		} else {
			content++
		}
	}
	f, n := &s.filter, len(s.keys)
	f.reset(s.segment, functions)
	for step := range 2*max(n, s.segment.Longest()) + 1 {
		length := n + (step+1)/2*(step%2*2-1) // n, n+1, n-1, ...
		if length < 1 || length > s.segment.Longest() {
			continue
		}
		pairs := func() int { return (n + length - s.best.costLimit(n+length)/wordCost + 1) / 2 }
		if pairs() > min(n, length) {
			continue
		}
		assumed := content + f.unsigned + len(f.rare)
		needed := max(0, pairs()-assumed)
		for entry := range s.segment.Sharing(f.signature, s.segment.Shorter(length), s.segment.Shorter(length+1), &needed) {
			if s.compare(entry) {
				needed = max(0, pairs()-assumed)
			}
		}
	}
}

// A method finds the nearest examples in a memory of one segment.
type method func(query text.Sentence) []candidate

func builtIn(t testing.TB, r *Retriever, options Options) method {
	s := newSearch(r.index, r.penalties)
	return func(query text.Sentence) []candidate {
		found, err := r.run(s, query, options)
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
}

func baseline(r *Retriever, options Options, searchSegment func(*search)) method {
	s, prepared := newSearch(r.index, r.penalties), r.semantics.Load()
	return func(query text.Sentence) []candidate {
		s.semantics = prepared
		s.begin(query, options)
		s.enter(0, query.Tokens)
		searchSegment(s)
		return s.best.sorted()
	}
}

// BenchmarkGraph times passes over every second dev line. The paper's task is the
// nearest example within a distance of a third; that of lookup is the best five at 70.
// Each method must find what the first of its group finds.
func BenchmarkGraph(b *testing.B) {
	sources := testenv.Lines(b, "tatoeba-de-en/train.de.gz")
	open := func(share int) (*Retriever, []text.Sentence) {
		f := newFixture(b, "de")
		var sample []string
		for lines := range slices.Chunk(sources, share) {
			sample = append(sample, lines[0])
		}
		f.add(sample...)
		r := f.open()
		f.must(r.Prepare(b.Context(), new(Cache), nil))
		var queries []text.Sentence
		for lines := range slices.Chunk(testenv.Lines(b, "tatoeba-de-en/dev.de.gz"), 2) {
			queries = append(queries, f.tokenizer.Split(lines[0]))
		}
		return r, queries
	}
	for _, share := range []int{16, 4, 1} {
		r, queries := open(share)
		paper := Options{Top: 1, MinScore: 67, Semantic: true}
		race := newRace(b, fmt.Sprint("paper/", r.index.Segments()[0].Len()), queries)
		race("graph", builtIn(b, r, paper))
		race("pruned-dp", baseline(r, paper, newPrunedDP(r).search))
		if share > 1 {
			continue
		}
		semantic := Options{Top: 5, MinScore: 70, Semantic: true}
		race = newRace(b, "semantic", queries)
		race("graph", builtIn(b, r, semantic))
		race("filter", baseline(r, semantic, filterByFunctionWords))
		race = newRace(b, "words", queries)
		race("graph", builtIn(b, r, Options{Top: 5, MinScore: 70, Graph: true}))
		race("filter", builtIn(b, r, Options{Top: 5, MinScore: 70}))
	}
}

func newRace(b *testing.B, group string, queries []text.Sentence) func(name string, m method) {
	first := map[int][]candidate{}
	return func(name string, m method) {
		b.Run(group+"/"+name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				for i, query := range queries {
					found := m(query)
					if want, known := first[i]; !known {
						first[i] = slices.Clone(found)
					} else if !slices.Equal(found, want) {
						b.Fatalf("%q: got %v, want %v", query.Raw, found, want)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(queries)), "µs/query")
		})
	}
}
