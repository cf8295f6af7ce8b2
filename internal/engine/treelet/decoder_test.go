package treelet

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/phrase"
)

// The toy source is "noun (not) verb the adjective noun". Its target is "noun noun adjective
// particle (ne) verb (pas)". The open classes keep their ids.
const (
	not, the, ne, pas, particle          = 3, 4, 5, 6, 7
	firstNoun, firstVerb, firstAdjective = 10, 20, 30
	toyWords                             = 40
)

func toy(subject, verb, adjective, object uint32, negated bool) Parsed {
	source, heads, relations := []uint32{subject, verb, the, adjective, object}, []int{1, -1, 4, 4, 1}, []string{"nsubj", "root", "det", "amod", "obj"}
	target, links := []uint32{subject, object, adjective, particle, verb}, [][2]int{{0, 0}, {1, 4}, {3, 2}, {4, 1}}
	if negated {
		source, heads, relations = slices.Insert(source, 1, not), []int{2, 2, -1, 5, 5, 2}, slices.Insert(relations, 1, "advmod")
		target, links = append(target[:4], ne, verb, pas), [][2]int{{0, 0}, {1, 4}, {1, 6}, {2, 5}, {4, 2}, {5, 1}}
	}
	s, parse := parseOf(heads)
	for i := range parse {
		parse[i].Relation = relations[i]
	}
	return Parsed{pairOf(source, target, links...), NewTree(s, parse, source, ascending(len(source)), nil)}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// toyDecoder has never seen the first verb negated, nor the first noun as an object.
func toyDecoder(t testing.TB, threads int) (*Decoder, []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	var parsed []Parsed
	var pairs []bitext.Pair
	var targets [][]uint32
	for id := range uint32(600) {
		verb := firstVerb + random.Uint32N(10)
		p := toy(firstNoun+random.Uint32N(10), verb, firstAdjective+random.Uint32N(10), firstNoun+1+random.Uint32N(9), verb != firstVerb && id%2 == 0)
		p.Pair.Example = id + 1
		parsed, pairs, targets = append(parsed, p), append(pairs, *p.Pair), append(targets, p.Pair.Target.Words)
	}
	corpus := must(bitext.NewCorpus([]*bitext.Segment{must(bitext.Build(t.Context(), pairs, 1))}, nil))
	language := must(lm.Estimate(t.Context(), targets, toyWords, lm.Options{Order: 5})).Compile()
	var w flat.Writer
	must(Train(t.Context(), corpus, parsed, 4, threads)).Encode(&w)
	r := flat.NewReader(w.Bytes())
	_, weights := Features()
	limits := Limits{Ratio: 100, Treelets: 30, List: 10, Pops: 30, Budget: 100_000}
	return must(Decode(r), r.Err()).NewDecoder(corpus, language, weights, limits), w.Bytes()
}

func sentenceOf(ids []uint32) *phrase.Sentence {
	s := &phrase.Sentence{}
	for _, id := range ids {
		s.Words = append(s.Words, phrasal.Word{ID: id, Copy: id, Parts: 1})
	}
	return s
}

func TestGeneralisesOrderWildcardsAndParticles(t *testing.T) {
	d, encoded := toyDecoder(t, 1)
	if _, other := toyDecoder(t, 3); !bytes.Equal(encoded, other) {
		t.Error("the model depends on the number of threads")
	}
	p := toy(firstNoun+3, firstVerb, firstAdjective+2, firstNoun, true)
	for _, d.limits.Budget = range []int{100_000, 0} {
		best := d.decode(sentenceOf(p.Pair.Source.Words), p.Tree, 1)[0]
		if !slices.Equal(best.Words, p.Pair.Target.Words) || best.Features[wildcards] == 0 {
			t.Errorf("with a budget of %d: got %v, want %v", d.limits.Budget, best, p.Pair.Target.Words)
		}
		for _, step := range d.Steps(&best) {
			for i, word := range step.Words() {
				if step.Examples[0] == 0 || word >= firstNoun && p.Pair.Source.Words[step.Source(i)] != word {
					t.Errorf("word %d has the wrong evidence: %+v", word, step)
				}
			}
		}
	}
}

// randomInput has ordered literals, whose ids ascend from toyWords, and perhaps a forced term.
func randomInput(random *rand.Rand, n int) (s *phrase.Sentence, ids, required []uint32) {
	const term = 1000
	for range n {
		ids = append(ids, not+random.Uint32N(toyWords-not))
	}
	s = sentenceOf(ids)
	start := random.IntN(2 * n)
	end := min(n, start+1+random.IntN(3))
	for i := range s.Words {
		switch id := uint32(toyWords + i); {
		case i == start:
			s.Supplies = []phrasal.Supply{{Start: start, End: end, Forced: true, Alternatives: []phrasal.Alternative{{Words: []uint32{term, term}, Probability: 1}}}}
		case (i < start || i >= end) && random.IntN(5) == 0:
			s.Words[i], ids[i], required = phrasal.Word{ID: id, Copy: id, Parts: 1, Literal: true, Ordered: true}, id, append(required, id)
		}
	}
	return s, ids, required
}

func TestAnyTreeGetsWellScoredTranslations(t *testing.T) {
	d, _ := toyDecoder(t, 1)
	random := rand.New(rand.NewPCG(7, 8))
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 0.01+1e-5*math.Abs(float64(a)) }
	for trial := range 300 {
		n := 1 + random.IntN(14)
		if trial < 4 {
			n = bitext.MaxWords
		}
		s, ids, literals := randomInput(random, n)
		heads := randomHeads(random, n)
		if trial%2 == 0 { // as flat as can be
			heads = slices.Repeat([]int{n / 2}, n)
			heads[n/2] = -1
		}
		d.limits.BySize, d.limits.Treelets = trial%3 == 0, 1+random.IntN(30)
		list := d.decode(s, treeOf(ids, heads, s.Supplies...), 20)
		if len(list) == 0 {
			t.Fatalf("no translation of %v with heads %v", ids, heads)
		}
		for k, got := range list {
			if !near(got.Score, numeric.Dot(got.Features[:], d.weights[:])) || !near(got.Features[fluency], d.language.Sentence(got.Words)) {
				t.Fatalf("the scores of %+v do not add up", got)
			}
			if k > 0 && (got.Score > list[k-1].Score || slices.Equal(got.Words, list[k-1].Words)) {
				t.Fatalf("%v follows %v", got, list[k-1])
			}
			outside := slices.DeleteFunc(slices.Clone(got.Words), func(word uint32) bool { return word < toyWords })
			copied := slices.DeleteFunc(slices.Clone(outside), func(word uint32) bool { return word == 1000 })
			if !slices.Equal(copied, literals) || len(outside)-len(copied) != 2*len(s.Supplies) {
				t.Fatalf("%v gives %v", ids, got.Words)
			}
		}
	}
}

func TestLongInputIsCut(t *testing.T) {
	d, _ := toyDecoder(t, 1)
	random := rand.New(rand.NewPCG(9, 10))
	const n = 2*bitext.MaxWords + 30
	s, ids, literals := randomInput(random, n)
	in := &model.Input{Sentence: phrase.Sentence{Words: s.Words, Supplies: s.Supplies}, Tokens: ascending(n)}
	var parse syntax.Tree
	in.Text, parse = parseOf(randomHeads(random, n))
	var copied []uint32
	for _, step := range d.Steps(&d.Translate(Cut(in, parse), 1)[0]) {
		if step.Tag == phrasal.Copied && ids[step.Start] >= toyWords {
			copied = append(copied, ids[step.Start])
		}
	}
	if !slices.Equal(copied, literals) {
		t.Errorf("got %v, want %v", copied, literals)
	}
}

func BenchmarkTranslate(b *testing.B) {
	d, _ := toyDecoder(b, 1)
	p := toy(firstNoun+3, firstVerb+1, firstAdjective+2, firstNoun+1, true)
	s := sentenceOf(p.Pair.Source.Words)
	for b.Loop() {
		d.decode(s, p.Tree, 1)
	}
}
