package align

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/vocab"
)

type corpus struct {
	pairs          []Pair
	gold           []Gold
	source, target *vocab.Vocabulary
}

func newCorpus() *corpus { return &corpus{source: vocab.New(""), target: vocab.New("")} }

func number(v *vocab.Vocabulary, words []string) (ids []uint32) {
	for _, word := range words {
		ids = append(ids, v.Add(word))
	}
	return ids
}

func (c *corpus) add(source, target []string) {
	c.pairs = append(c.pairs, Pair{number(c.source, source), number(c.target, target)})
}

func (c *corpus) train(t testing.TB, o Options) (*Model, [][]Link) {
	t.Helper()
	m, links, err := Train(t.Context(), c.pairs, c.source, c.target, o)
	if err != nil {
		t.Fatal(err)
	}
	return m, links
}

// invented returns pairs in which word sN means Nt, and the target has a particle
// of its own. With reversed set, the target's words come in the opposite order.
func invented(pairs int, reversed bool) *corpus {
	c, r := newCorpus(), rand.New(rand.NewPCG(7, 7))
	zipf := rand.NewZipf(r, 1.1, 8, 400)
	for range pairs {
		n := 3 + r.IntN(12)
		source, target, gold := make([]string, n), make([]string, n), Gold{}
		for i := range n {
			word, j := zipf.Uint64(), i
			if reversed {
				j = n - 1 - i
			}
			source[i], target[j] = fmt.Sprint("s", word), fmt.Sprint(word, "t")
			gold.Sure = append(gold.Sure, Link{uint16(i), uint16(j)})
		}
		if r.IntN(3) == 0 {
			target = append(target, "yo")
		}
		c.add(source, target)
		c.gold = append(c.gold, gold)
	}
	// The shared digits would give the answer away.
	disguised := vocab.New("")
	for id := 1; id < c.target.Len(); id++ {
		disguised.Add(strings.Map(func(r rune) rune { return r + 0x400 }, c.target.Word(uint32(id))))
	}
	c.target = disguised
	return c
}

func encode(m *Model) []byte {
	var w flat.Writer
	m.Encode(&w)
	return w.Bytes()
}

func TestTrainFindsTheLinks(t *testing.T) {
	for _, c := range []struct {
		kind     Kind
		reversed bool
		most     float64
	}{{HMM, false, 1}, {HMM, true, 1}, {IBM1, true, 20}, {IBM2, false, 6}, {IBM3, false, 6}, {IBM4, true, 6}} {
		data := invented(600, c.reversed)
		_, links := data.train(t, Options{Model: c.kind})
		if a := ErrorRate(links, data.gold); a.ErrorRate > c.most {
			t.Errorf("%+v: %+v", c, a)
		}
	}
}

func TestCellsNameTheEntriesThatASearchFinds(t *testing.T) {
	c := invented(300, false)
	trainer, err := newTrainer(t.Context(), c.pairs, [2]*vocab.Vocabulary{c.source, c.target}, 2)
	if err != nil {
		t.Fatal(err)
	}
	table := trainer.table
	for pair, p := range c.pairs {
		for i, source := range p.Source {
			for j, target := range p.Target {
				got, want := table.cells[table.starts[pair]+i*len(p.Target)+j], max(0, slices.Index(table.rows[source].targets, target))
				if int(got) != want {
					t.Fatalf("pair %d, words %d and %d: entry %d, want %d", pair, i, j, got, want)
				}
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	c := invented(1000, false)
	wantModel, wantLinks := c.train(t, Options{Threads: 1})
	for _, threads := range []int{2, 7} {
		m, links := c.train(t, Options{Threads: threads})
		if !reflect.DeepEqual(links, wantLinks) || !bytes.Equal(encode(m), encode(wantModel)) {
			t.Errorf("%d threads differ from one", threads)
		}
	}
}

func TestOddPairs(t *testing.T) {
	c := invented(100, false)
	longest := slices.Repeat(c.pairs[0].Source[:1], MaxWords)
	c.pairs = append(c.pairs[:100], Pair{}, Pair{Source: longest}, Pair{append(longest, 1), longest}, Pair{longest, longest}, Pair{longest[:1], longest})
	m, links := c.train(t, Options{})
	for i, p := range c.pairs[100:103] {
		if links[100+i] != nil || m.Align(p, c.source, c.target) != nil {
			t.Errorf("a pair of %d and %d words has links", len(p.Source), len(p.Target))
		}
	}
	if a := ErrorRate(links, c.gold); a.ErrorRate > 10 {
		t.Errorf("the odd pairs spoiled the others: %+v", a)
	}
}

func TestTrainReportsErrorsAndProgress(t *testing.T) {
	c := invented(10, false)
	var left []int
	c.train(t, Options{Progress: func(done, total int) { left = append(left, total-done) }})
	if len(left) < 2 || left[0] != len(left)-1 || left[len(left)-1] != 0 {
		t.Errorf("steps left: %v", left)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, _, err := Train(ctx, c.pairs, c.source, c.target, Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if _, _, err := Train(t.Context(), []Pair{{[]uint32{1}, []uint32{9999}}}, c.source, c.target, Options{}); err == nil {
		t.Error("an unknown word id was accepted")
	}
}

func TestRowsOverflowGently(t *testing.T) {
	// One word meets more partners than a row can hold, and its translation last of all.
	c := newCorpus()
	for i := range maxRow + 100 {
		c.add([]string{"und"}, []string{fmt.Sprint(i)})
	}
	for range 5000 {
		c.add([]string{"und"}, []string{"and"})
	}
	trainer, err := newTrainer(t.Context(), c.pairs, [2]*vocab.Vocabulary{c.source, c.target}, 1)
	if err != nil {
		t.Fatal(err)
	}
	targets, left := trainer.table.rows[1].targets, 0
	for i, cell := range trainer.table.cells {
		if cell == 0 && i < maxRow+100 {
			left++
		} else if targets[cell] != c.pairs[i].Target[0] {
			t.Fatalf("pair %d has the entry of word %d", i, targets[cell])
		}
	}
	if left != 101 {
		t.Errorf("%d words were left out, want 101", left)
	}
}

func TestProbabilitiesAreRelativeFrequenciesOfLinks(t *testing.T) {
	c := invented(300, false)
	trained, links := c.train(t, Options{})
	r := flat.NewReader(encode(trained))
	m := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	counts, sourceTotal, targetTotal := map[uint64]uint64{}, map[uint32]float64{}, map[uint32]float64{}
	for i, p := range c.pairs {
		tally(counts, p, links[i])
	}
	for key, n := range counts {
		sourceTotal[uint32(key>>32)] += float64(n)
		targetTotal[uint32(key)] += float64(n)
	}
	if sourceTotal[0] == 0 {
		t.Error("no particle was counted to the empty word")
	}
	for source := range uint32(c.source.Len() + 1) {
		for target := range uint32(c.target.Len() + 1) {
			forward, backward := m.Probabilities(source, target)
			n := float64(counts[pairKey(source, target)])
			if math.Abs(float64(forward)-n/max(1, sourceTotal[source]))+math.Abs(float64(backward)-n/max(1, targetTotal[target])) > 1e-6 {
				t.Fatalf("words %d and %d, linked %v times, have %v and %v", source, target, n, forward, backward)
			}
		}
	}
}

func TestDecodeRejectsCutData(t *testing.T) {
	m, _ := invented(10, false).train(t, Options{})
	data := encode(m)
	for _, n := range []int{0, 16, len(data) / 2, len(data) - 8} {
		r := flat.NewReader(data[:n])
		if Decode(r); r.Err() == nil {
			t.Errorf("%d of %d bytes were accepted", n, len(data))
		}
	}
}

func TestAlignNewPairs(t *testing.T) {
	c := invented(700, true)
	held := c.pairs[:100]
	c.pairs = c.pairs[100:]
	for kind, most := range map[Kind]float64{HMM: 2, IBM1: 25, IBM2: 8, IBM3: 8, IBM4: 8} {
		trained, _ := c.train(t, Options{Model: kind, Heuristic: DiagAnd})
		r := flat.NewReader(encode(trained))
		m := Decode(r)
		if r.Err() != nil {
			t.Fatalf("%v: %v", kind, r.Err())
		}
		var links [][]Link
		for _, p := range held {
			links = append(links, m.Align(p, c.source, c.target))
		}
		if a := ErrorRate(links, c.gold[:100]); a.ErrorRate > most {
			t.Errorf("%v: %+v", kind, a)
		}
	}
}

func TestAlignUnseenWords(t *testing.T) {
	c := newCorpus()
	for _, noun := range [][2]string{{"haus", "building"}, {"buch", "book"}, {"auto", "car"}} {
		for _, adjective := range [][2]string{{"alt", "old"}, {"klein", "small"}, {"gut", "fine"}} {
			c.add([]string{"das", noun[0], "ist", adjective[0]}, []string{"the", noun[1], "is", adjective[1]})
			c.add([]string{noun[0], adjective[0]}, []string{adjective[1], noun[1]})
		}
	}
	trained, _ := c.train(t, Options{})
	untrained, _ := newCorpus().train(t, Options{})
	for _, test := range []struct {
		model                *Model
		source, target, want string
	}{
		{trained, "das fahrrad ist alt", "the bicycle is old", "0-0 1-1 2-2 3-3"},
		{trained, "fahrrad klein", "small bicycle", "0-1 1-0"},
		{trained, "kommission parlament", "parliament commission", "0-1 1-0"},
		{trained, "danke", "thanks", "0-0"},
		{untrained, "anna otto", "otto anna", "0-1 1-0"},
	} {
		source, target := c.source.Extend(), c.target.Extend()
		p := Pair{number(source, strings.Fields(test.source)), number(target, strings.Fields(test.target))}
		if got := string(AppendLinks(nil, test.model.Align(p, source, target))); got != test.want {
			t.Errorf("%s / %s: %s, want %s", test.source, test.target, got, test.want)
		}
	}
}

func europarl(b *testing.B) *corpus {
	c, word := newCorpus(), regexp.MustCompile(`[\pL\pN]+|\S`)
	targets := testenv.Lines(b, "europarl-de-en/train.en.gz")
	for i, source := range testenv.Lines(b, "europarl-de-en/train.de.gz") {
		c.add(word.FindAllString(strings.ToLower(source), -1), word.FindAllString(strings.ToLower(targets[i]), -1))
	}
	return c
}

func BenchmarkEuroparl(b *testing.B) {
	c := europarl(b)
	var m *Model
	b.Run("train", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			m, _ = c.train(b, Options{})
		}
		b.ReportMetric(float64(len(encode(m)))/1e6, "model-MB")
	})
	b.Run("pair", func(b *testing.B) {
		if m == nil {
			m, _ = c.train(b, Options{})
		}
		b.ReportAllocs()
		for i := 0; b.Loop(); i++ {
			m.Align(c.pairs[i%len(c.pairs)], c.source, c.target)
		}
	})
}

// BenchmarkPass times one round of expectation maximisation on 5,000 short pairs.
func BenchmarkPass(b *testing.B) {
	c := invented(5000, false)
	t, err := newTrainer(b.Context(), c.pairs, [2]*vocab.Vocabulary{c.source, c.target}, 1)
	b.ReportAllocs()
	for err == nil && b.Loop() {
		err = t.iterate(b.Context(), HMM)
	}
	if err != nil {
		b.Fatal(err)
	}
}
