package phrase

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

const vocabulary = 400

type example struct {
	source, target []uint32
	links          []align.Link // nil for word by word
	facts          bitext.Facts
}

func newModel(t testing.TB, examples []example) *Model {
	pairs, targets := make([]bitext.Pair, len(examples)), make([][]uint32, len(examples))
	for i, e := range examples {
		e.facts.Example, e.facts.Weight = uint32(i+1), max(1, e.facts.Weight)
		pairs[i] = bitext.Pair{Facts: e.facts,
			Source: bitext.Sentence{Words: e.source, Forms: make([]bitext.Form, len(e.source))},
			Target: bitext.Sentence{Words: e.target, Forms: make([]bitext.Form, len(e.target))},
		}
		if e.links == nil {
			for j := range uint16(len(e.source)) {
				e.links = append(e.links, align.Link{Source: j, Target: j})
			}
		}
		pairs[i].SetLinks(e.links)
		targets[i] = e.target
	}
	segment, err := bitext.Build(t.Context(), pairs, 1)
	if err != nil {
		t.Fatal(err)
	}
	ngrams, err := lm.Estimate(t.Context(), targets, vocabulary, lm.Options{Order: 1})
	if err != nil {
		t.Fatal(err)
	}
	corpus := &bitext.Corpus{Segments: []*bitext.Segment{segment}}
	return NewModel(corpus, bitext.CountTendencies(pairs, vocabulary, vocabulary), []decoder.Stream{{Model: ngrams.Compile()}})
}

func sentence(ids ...uint32) *Sentence {
	s := &Sentence{}
	for _, id := range ids {
		s.Words = append(s.Words, phrasal.Word{ID: id, Parts: 1, Copy: 399})
	}
	return s
}

func settings(bonuses phrasal.Bonus) *phrasal.Settings {
	_, weights := phrasal.Features()
	return &phrasal.Settings{Weights: weights, Streams: 1, Bonuses: bonuses, Limits: decoder.Limits{Distortion: 6, Options: 20, Pops: 100, Stack: 50, Beam: 20}}
}

func randomExamples(random *rand.Rand, n, longest int, word func() uint32) []example {
	examples := make([]example, n)
	for i := range examples {
		e := &examples[i]
		e.links = []align.Link{}
		for range 1 + random.IntN(longest) {
			e.source, e.target = append(e.source, word()), append(e.target, word())
		}
		for j := range e.target {
			if random.IntN(6) > 0 {
				e.links = append(e.links, align.Link{Source: uint16(min(len(e.source)-1, max(0, j+random.IntN(5)/4-random.IntN(5)/4))), Target: uint16(j)})
			}
		}
	}
	return examples
}

// naiveCounts tries every target span against every occurrence, as the paper defines consistency.
func naiveCounts(examples []example, source []uint32) (counts map[string]float32, usable float32) {
	counts = map[string]float32{}
	for _, e := range examples {
		for start := 0; start+len(source) <= len(e.source); start++ {
			found := false
			for from := 0; from < len(e.target) && slices.Equal(e.source[start:start+len(source)], source); from++ {
				for to := from + 1; to <= min(len(e.target), from+decoder.MaxPhrase); to++ {
					consistent, first, last := true, to, -1
					for _, l := range e.links {
						inside := from <= int(l.Target) && int(l.Target) < to
						consistent = consistent && inside == (start <= int(l.Source) && int(l.Source) < start+len(source))
						if inside {
							first, last = min(first, int(l.Target)), max(last, int(l.Target))
						}
					}
					if consistent && last >= 0 && first-from+to-1-last <= bitext.MostLoose {
						counts[fmt.Sprint(e.target[from:to])]++
						found = true
					}
				}
			}
			if found {
				usable++
			}
		}
	}
	return counts, usable
}

func TestExtractionAgreesWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() uint32 { return 3 + random.Uint32N(5) }
	examples := randomExamples(random, 80, 9, word)
	d, checked := newModel(t, examples).NewDecoder(), 0
	for range 200 {
		source := []uint32{word(), word(), word()}[:2+random.IntN(2)]
		d.Load(sentence(source...), nil, settings(0))
		got := d.fragments[spanIndex(0, len(source))].candidates
		want, usable := naiveCounts(examples, source)
		if len(got) != min(len(want), mostCandidates) {
			t.Fatalf("%v has %d translations, want %d", source, len(got), len(want))
		}
		for _, c := range got {
			count := want[fmt.Sprint(c.Words())]
			if c.count != count || math.Abs(float64(c.Scores[phrasal.Forward])-math.Log(float64(count/usable))) > 1e-5 {
				t.Fatalf("%v → %v: count %v, score %v, want %v of %v", source, c.Words(), c.count, c.Scores[phrasal.Forward], count, usable)
			}
			if witness := examples[c.Examples[0]-1]; !gives(witness, source, c.Words()) {
				t.Fatalf("%v → %v is not in its example %v", source, c.Words(), witness)
			}
			checked++
		}
	}
	if checked < 500 {
		t.Errorf("only %d pairs were checked", checked)
	}
}

func gives(e example, source, target []uint32) bool {
	counts, _ := naiveCounts([]example{e}, source)
	return counts[fmt.Sprint(target)] > 0
}

func TestLexicalWeights(t *testing.T) {
	// 3 is linked to 13 three times and to 14 once. 4 has no link, like one other word.
	examples := slices.Repeat([]example{{source: []uint32{3}, target: []uint32{13}}}, 2)
	examples = append(examples,
		example{source: []uint32{3, 4}, target: []uint32{13, 14}, links: []align.Link{{Source: 0, Target: 0}, {Source: 0, Target: 1}}},
		example{source: []uint32{5, 6}, target: []uint32{14}, links: []align.Link{{Source: 0, Target: 0}}})
	d := newModel(t, examples).NewDecoder()
	d.Load(sentence(3, 4), nil, settings(0))
	scores := d.fragments[spanIndex(0, 2)].candidates[0].Scores
	for i, want := range map[int]float64{phrasal.LexicalForward: 3 / 4.5 * 1 / 4.5, phrasal.LexicalBackward: (3/3.5 + 1/2.5) / 2 * 1 / 2.5} {
		if got := math.Exp(float64(scores[i])); math.Abs(got-want) > 1e-6 {
			t.Errorf("score %d is %v, want %v", i, got, want)
		}
	}
}

// The word bank, as in Brown's paper: mostly a shore, but money in one document.
const bank, shore, moneyBank, cash, walk, other = 3, 103, 203, 4, 5, 6

func bankExamples() []example {
	var examples []example
	for i := range uint32(4) {
		examples = append(examples, example{source: []uint32{20 + i, bank}, target: []uint32{120 + i, shore}, facts: bitext.Facts{Document: 1, Origin: 1}})
	}
	money := bitext.Facts{Document: 2, Origin: 2}
	return append(examples,
		example{source: []uint32{30, 31, 32}, target: []uint32{130, 131, 132}, facts: bitext.Facts{Document: 3, Origin: 3}},
		example{source: []uint32{walk, 7, 8, bank}, target: []uint32{105, 107, 108, moneyBank}, facts: money},
		example{source: []uint32{cash, 9}, target: []uint32{104, 109}, facts: money},
		example{source: []uint32{other}, target: []uint32{106}, facts: bitext.Facts{Document: 4, Origin: 4}})
}

func TestContextChoosesTheSense(t *testing.T) {
	d := newModel(t, bankExamples()).NewDecoder()
	for name, c := range map[string]struct {
		bonus         phrasal.Bonus
		before, input []uint32
		want          uint32
	}{
		"no bonus":                        {0, []uint32{cash, 9}, []uint32{walk, 7, other, bank}, shore},
		"other fragments of one example":  {phrasal.Local, nil, []uint32{walk, 7, other, bank}, moneyBank},
		"an example beside the last used": {phrasal.Neighbour, []uint32{cash, 9}, []uint32{other, bank}, moneyBank},
		"but not in another document":     {phrasal.Neighbour, []uint32{30, 31, 32}, []uint32{other, bank}, shore},
		"the origin of the other words":   {phrasal.Origin, nil, []uint32{cash, 9, bank}, moneyBank},
		"the newer example":               {phrasal.Recency, nil, []uint32{other, bank}, moneyBank},
	} {
		s := settings(c.bonus)
		for i := range decoder.Bonuses {
			s.Weights[decoder.FirstBonus+i] = 20
		}
		s.Weights[decoder.FirstBonus+phrasal.ContradictedBonus] = 0
		var before []*Sentence
		if c.before != nil {
			before = append(before, sentence(c.before...))
		}
		d.Load(sentence(c.input...), before, s)
		if words := wordsOf(d.Translate(1)[0]); !slices.Contains(words, c.want) {
			t.Errorf("%s: got %v, want %d in it", name, words, c.want)
		}
	}
}

func TestAnExampleCountsByItsWeight(t *testing.T) {
	examples := bankExamples()
	examples[5].facts.Weight = 1000
	d := newModel(t, examples).NewDecoder()
	d.Load(sentence(bank), nil, settings(0))
	if words := wordsOf(d.Translate(1)[0]); words[0] != moneyBank {
		t.Errorf("got %v", words)
	}
}

func wordsOf(d decoder.Derivation) (words []uint32) {
	for _, step := range d.Steps {
		words = append(words, step.Words()...)
	}
	return words
}

func TestFillKeepsThePartsInOrder(t *testing.T) {
	d := newModel(t, bankExamples()).NewDecoder()
	d.Load(sentence(30, 31, 77, other), nil, settings(0))
	filled := d.Fill([]decoder.Part{{Start: 2, End: 4}, {Word: 300, From: -1}, {Start: 0, End: 1}, {Word: 301, From: 1}}, 9)
	var starts []int32
	for _, step := range filled.Steps {
		starts = append(starts, step.Start)
	}
	if words := wordsOf(filled); !slices.Equal(words, []uint32{399, 106, 300, 130, 301}) || !slices.Equal(starts, []int32{2, 3, 0, 0, 1}) || filled.Steps[4].Witness != 9 {
		t.Errorf("got %v from %v", words, starts)
	}
}

func BenchmarkExtraction(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 4))
	zipf := rand.NewZipf(random, 1.2, 2, vocabulary-5)
	examples := randomExamples(random, 20000, 40, func() uint32 { return 3 + uint32(zipf.Uint64()) })
	d := newModel(b, examples).NewDecoder()
	s := sentence(3, 4)
	s.find(d.model.corpus)
	b.ReportAllocs()
	for b.Loop() {
		d.arena = d.arena[:0]
		d.extractor.fragment(s.ids, s.occurrences(0, 2), &d.arena)
	}
}

func TestPrecomputedFragmentsChangeNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	examples := randomExamples(random, 1500, 12, func() uint32 { return 3 + random.Uint32N(6) })
	plain, ahead, stored := newModel(t, examples), newModel(t, examples), newModel(t, examples)
	if err := ahead.Precompute(t.Context(), 3); err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	ahead.EncodeFrequent(&w)
	stored.DecodeFrequent(flat.NewReader(w.Bytes()))
	a, b := plain.NewDecoder(), stored.NewDecoder()
	a.Load(sentence(3, 4, 5, 8), nil, settings(0))
	b.Load(sentence(3, 4, 5, 8), nil, settings(0))
	if _, ok := stored.precomputed([]uint32{3}); !ok || !reflect.DeepEqual(a.fragments, b.fragments) {
		t.Errorf("precomputed: %v, and the fragments differ", ok)
	}
}

func TestAWordIsDroppedOnlyAmongOthers(t *testing.T) {
	const particle = 4
	e := example{source: []uint32{3, particle}, target: []uint32{13}, links: []align.Link{{Source: 0, Target: 0}}}
	d := newModel(t, slices.Repeat([]example{e}, dropFrom)).NewDecoder()
	for _, c := range []struct {
		input []uint32
		want  int
	}{{[]uint32{particle}, 1}, {slices.Repeat([]uint32{particle}, 5), 5}, {[]uint32{particle, particle, particle, 3}, 1}} {
		d.Load(sentence(c.input...), nil, settings(0))
		if words := wordsOf(d.Translate(1)[0]); len(words) != c.want {
			t.Errorf("%v became %v", c.input, words)
		}
	}
}
