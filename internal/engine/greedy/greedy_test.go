package greedy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// In the toy languages, the source has a particle before a noun and the adjective after it.
// The target has an article and the adjective before it. Other words keep their ids.
const (
	particle, article     = 3, 4
	firstNoun, firstOther = 10, 20
	toyWords              = 30
)

func toyPair(random *rand.Rand, phrases int) (source, target []uint32, links []align.Link) {
	for range phrases {
		noun, adjective, j, i := firstNoun+random.Uint32N(10), firstOther+random.Uint32N(10), uint16(len(source)), uint16(len(target))
		source, target = append(source, particle, noun, adjective), append(target, article, adjective, noun)
		links = append(links, align.Link{Source: j + 1, Target: i + 2}, align.Link{Source: j + 2, Target: i + 1})
	}
	return source, target, links
}

func toyDecoder(t *testing.T) *Decoder {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	random, pairs := rand.New(rand.NewPCG(1, 1)), make([]bitext.Pair, 500)
	var targets [][]uint32
	for n := range pairs {
		source, target, links := toyPair(random, 1+n%3)
		p := &pairs[n]
		p.Facts = bitext.Facts{Example: uint32(n + 1), Weight: 1}
		p.Source = bitext.Sentence{Words: source, Forms: make([]bitext.Form, len(source))}
		p.Target = bitext.Sentence{Words: target, Forms: make([]bitext.Form, len(target))}
		if n%5 == 0 { // a stray link, so that words have rival translations
			links = append(links, align.Link{Target: uint16(random.IntN(3))})
		}
		p.SetLinks(links)
		targets = append(targets, target)
	}
	segment, err := bitext.Build(t.Context(), pairs, 1)
	check(err)
	corpus, err := bitext.NewCorpus([]*bitext.Segment{segment}, nil)
	check(err)
	channel, err := Train(t.Context(), corpus, false, ibm.Options{Threads: 1})
	check(err)
	ngrams, err := lm.Estimate(t.Context(), targets, toyWords, lm.Options{Order: 3})
	check(err)
	_, weights := Features()
	m := &Model{Channel: channel, Language: &decoder.Stream{Model: ngrams.Compile()}, Corpus: corpus}
	return m.NewDecoder(weights, Limits{Translations: 10, Paired: 3, Insertions: 4, Segment: 2, Reach: 3})
}

func sentenceOf(source []uint32) *phrase.Sentence {
	s := &phrase.Sentence{}
	for _, id := range source {
		s.Words = append(s.Words, phrasal.Word{ID: id, Parts: 1})
	}
	return s
}

func plainSeed(words []uint32) Seed { return Seed{words, slices.Repeat([]int{NoLiteral}, len(words))} }

func TestSearchReordersInsertsAndCites(t *testing.T) {
	d, random := toyDecoder(t), rand.New(rand.NewPCG(2, 2))
	for range 20 {
		source, target, _ := toyPair(random, 2)
		d.Load(sentenceOf(source))
		gloss := d.Gloss()
		found := d.Search(&gloss, 1)[0]
		if !slices.Equal(found.Words, target) {
			t.Errorf("%v gives %v, want %v", source, found.Words, target)
		}
		for _, step := range d.Steps(&found) {
			if step.Examples[0] == 0 {
				t.Errorf("no example for %v", step.Words())
			}
		}
	}
}

// Every change is held against scoring from scratch, and that against the aligner's Model 4.
func TestGainsAreThoseOfModel4(t *testing.T) {
	d, random, checked := toyDecoder(t), rand.New(rand.NewPCG(3, 3)), 0
	for range 40 {
		source, target, _ := toyPair(random, 1+random.IntN(3))
		random.Shuffle(len(target), func(i, j int) { target[i], target[j] = target[j], target[i] })
		d.Load(sentenceOf(source))
		start, ok := d.Align(plainSeed(target[random.IntN(2):]))
		if !ok {
			t.Fatalf("%v was not aligned with %v", target, source)
		}
		d.begin(start.cepts, start.spurious)
		d.listing = true
		d.findChange()
		for _, c := range d.rivals {
			cepts, spurious := d.changed(&c)
			h := d.hypothesis(cepts, spurious, 0)
			if checked++; math.Abs(float64(h.Score-start.Score)-c.gain) > 1e-3 {
				t.Fatalf("%v to %v gains %f, not %f", start.Words, h.Words, h.Score-start.Score, c.gain)
			}
			alignment, covered := slices.Repeat(ibm.Alignment{ibm.Empty}, len(source)), slices.Clone(spurious)
			for i := range cepts {
				for _, position := range cepts[i].sources() {
					alignment[position], covered = int16(i), append(covered, position)
				}
			}
			if slices.Sort(covered); len(covered) != len(source) || len(slices.Compact(covered)) != len(source) {
				t.Fatalf("%v covers %v", h.Words, covered)
			}
			got := h.Features[lexicon] + h.Features[fertility] + h.Features[distortion] + h.Features[generation]
			if want := d.Channel.Score(ibm.Pair{English: h.Words, French: source}, alignment); math.Abs(float64(got)-want) > 1e-3 {
				t.Fatalf("%v scores %f, and %f under Model 4", h.Words, got, want)
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d changes were checked", checked)
	}
}

// A seed with many words too many uses up the steps of a short sentence.
func TestListAfterTheLastStep(t *testing.T) {
	d := toyDecoder(t)
	d.limits.Insertions = 0 // or an escort would replace them all at once
	d.Load(sentenceOf([]uint32{firstNoun}))
	start, ok := d.Align(plainSeed([]uint32{21, 22, 23, firstNoun, 24, 25, 26, 27}))
	if !ok {
		t.Fatal("the seed was not aligned")
	}
	list := d.Search(&start, 100)
	if list[0].Features[changes] != stepsPerWord {
		t.Fatalf("the search ended after %v steps", list[0].Features[changes])
	}
	for _, h := range list {
		covered := len(h.spurious)
		for i := range h.cepts {
			covered += int(h.cepts[i].fertility)
		}
		if covered != 1 {
			t.Errorf("%v translates %d source words", h.Words, covered)
		}
	}
}

func TestPlaceholdersStayInOrder(t *testing.T) {
	d, random := toyDecoder(t), rand.New(rand.NewPCG(4, 4))
	for range 30 {
		source, _, _ := toyPair(random, 3)
		s := sentenceOf(source)
		for _, position := range random.Perm(len(source))[:3] {
			s.Words[position] = phrasal.Word{Copy: uint32(100 + position), Parts: 1, Literal: true, Ordered: true}
		}
		d.Load(s)
		gloss := d.Gloss()
		for _, h := range d.Search(&gloss, 30) {
			kept := slices.DeleteFunc(slices.Clone(h.Words), func(word uint32) bool { return word < 100 })
			if len(kept) != 3 || !slices.IsSorted(kept) {
				t.Fatalf("%v gives %v", s.Words, h.Words)
			}
		}
	}
}

func TestSelectDropsWhatTheTreeCallsBad(t *testing.T) {
	d, table := toyDecoder(t), NewTable()
	d.Load(sentenceOf([]uint32{particle, 10, 20}))
	fluent, _ := d.Align(plainSeed([]uint32{article, 20, 10}))
	agreed, _ := d.Align(plainSeed([]uint32{article, 10, 20}))
	seeds := []Hypothesis{fluent, agreed, agreed}
	for range 20 {
		for i, row := range d.Describe(seeds) {
			table.Add(row, []int{Bad, Good, Good}[i])
		}
	}
	tree, err := learn.GrowTree(t.Context(), table, learn.TreeOptions{})
	if err != nil || Best(seeds) != 0 || d.Select(seeds, tree) != 1 {
		t.Errorf("the score chose %d and the tree %d: %v", Best(seeds), d.Select(seeds, tree), err)
	}
}
