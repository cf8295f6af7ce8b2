package parser

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
)

// read takes words written as form/tag/head/relation, with heads counting from 1.
func read(line string) (words []Word) {
	for field := range strings.FieldsSeq(line) {
		parts := strings.Split(field, "/")
		head, _ := strconv.Atoi(parts[2])
		words = append(words, Word{Form: parts[0], UPOS: parts[1], Head: head - 1, Relation: parts[3]})
	}
	return words
}

// treebank is model-written. The relative clause of the last sentence crosses the verb.
func treebank() (trees [][]Word) {
	for range 40 {
		trees = append(trees,
			read("ja/INTJ/0/root"),
			read("der/DET/2/det Hund/NOUN/3/nsubj sieht/VERB/0/root die/DET/5/det Katze/NOUN/3/obj"),
			read("sie/PRON/2/nsubj wohnt/VERB/0/root in/ADP/4/case Bonn/PROPN/2/obl"),
			read("er/PRON/5/nsubj hat/AUX/5/aux ein/DET/4/det Buch/NOUN/5/obj gekauft/VERB/0/root das/PRON/7/nsubj fehlte/VERB/4/acl:relcl"))
	}
	return trees
}

func train(t testing.TB, trees [][]Word) *Parser {
	t.Helper()
	p, err := Train(t.Context(), trees)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func encode(p *Parser) []byte {
	var w flat.Writer
	p.Encode(&w)
	return w.Bytes()
}

// randomTree returns a tree whose arcs cross freely.
func randomTree(random *rand.Rand, length int) []Word {
	words, order := make([]Word, length), random.Perm(length)
	for i, word := range order {
		words[word] = Word{
			Form: strconv.Itoa(random.IntN(20)), UPOS: universalTags[random.IntN(len(universalTags))],
			Head: -1, Relation: strconv.Itoa(random.IntN(3)),
		}
		if i > 0 {
			words[word].Head = order[random.IntN(i)]
		}
	}
	return words
}

func TestStoredParserLearnsTreesAndCrossingArcs(t *testing.T) {
	r := flat.NewReader(encode(train(t, treebank())))
	p := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	unseen := read("eine/DET/2/det Frau/NOUN/3/nsubj malt/VERB/0/root ein/DET/5/det Haus/NOUN/3/obj")
	for _, want := range append(treebank()[:4], unseen, nil) {
		got := slices.Clone(want)
		for i := range got {
			got[i].Head, got[i].Relation = 0, ""
		}
		if p.Parse(got); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTrainingIsRepeatable(t *testing.T) {
	if !bytes.Equal(encode(train(t, treebank())), encode(train(t, treebank()))) {
		t.Error("two trainings differ")
	}
}

func TestTrainingRefuses(t *testing.T) {
	for _, line := range []string{"", "a/X/0/root b/X/0/root", "a/X/0/root b/X/3/dep c/X/2/dep", "a/X/0/root b/X/9/dep"} {
		if _, err := Train(t.Context(), [][]Word{read(line)}); err == nil {
			t.Errorf("learned from %q", line)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Train(ctx, treebank()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled training returned %v", err)
	}
}

func TestDecodeRefusesWhatIsCutShort(t *testing.T) {
	stored := encode(train(t, treebank()))
	for size := 0; size < len(stored)-8; size += 97 {
		r := flat.NewReader(stored[:size])
		if Decode(r); r.Err() == nil {
			t.Fatalf("%d of %d bytes were accepted", size, len(stored))
		}
	}
}

// Random trees teach erratic weights and many lifted labels, which is the hardest case.
func FuzzParseGivesATree(f *testing.F) {
	random := rand.New(rand.NewPCG(3, 4))
	var trees [][]Word
	for range 40 {
		trees = append(trees, randomTree(random, 1+random.IntN(15)))
	}
	p := train(f, trees)
	for _, length := range []int{1, 2, 3, 10, 30, 100, 5000} {
		seed := make([]byte, length)
		for i := range seed {
			seed[i] = byte(random.Uint32())
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		words := make([]Word, len(data))
		for i, b := range data {
			words[i] = Word{Form: string(data[i:min(i+int(b%4), len(data))]), UPOS: universalTags[int(b)%len(universalTags)]}
		}
		if p.Parse(words); len(words) > 0 && !isTree(words) {
			t.Fatalf("%v is not a tree", words)
		}
		for _, w := range words {
			if w.Relation == "" || strings.Contains(w.Relation, liftMark) || (w.Relation == "root") != (w.Head < 0) {
				t.Fatalf("%v has a bad relation", w)
			}
		}
	})
}

func TestOracleBuildsTheLiftedTree(t *testing.T) {
	random, p := rand.New(rand.NewPCG(5, 6)), train(t, treebank())
	for range 300 {
		words := randomTree(random, 1+random.IntN(12))
		e := p.newExample(words)
		var c chart
		c.reset(e.sentence)
		var at int32
		for _, step := range e.path {
			at = c.apply(at, int(step), 0)
		}
		if got := c.headsAt(at); !slices.Equal(got, e.tree.heads) {
			t.Fatalf("built %v, want %v", got, e.tree.heads)
		}
		for i, w := range words {
			above := w.Head
			for above >= 0 && above != e.tree.heads[i+1]-1 {
				above = words[above].Head
			}
			if above != e.tree.heads[i+1]-1 {
				t.Fatalf("word %d of %v was lifted to a word not above it", i, words)
			}
		}
	}
}

// hashedScores stands for a model with a weight for every feature.
type hashedScores struct{}

func (hashedScores) Score(features []uint64, scores []int32) {
	clear(scores)
	for _, feature := range features {
		for class := range scores {
			scores[class] += int32(learn.Hash(feature, uint64(class))%201) - 100
		}
	}
}

// bestScore is the naive twin of the beam search: it tries every sequence of transitions.
func bestScore(b *search, at int32, steps int) int64 {
	if steps == 0 {
		return b.states[at].score
	}
	b.score(hashedScores{}, at)
	best := int64(math.MinInt64)
	for transition, score := range b.scores {
		if b.allows(at, transition) {
			best = max(best, bestScore(b, b.apply(at, transition, b.states[at].score+int64(score)), steps-1))
		}
	}
	return best
}

// With three words, no two states are alike and none overflows the beam.
func TestBeamAgreesWithExhaustiveSearch(t *testing.T) {
	random, p := rand.New(rand.NewPCG(7, 8)), train(t, treebank())
	for range 200 {
		s := describe(randomTree(random, 1+random.IntN(3)), p.forms)
		b, steps := search{depth: math.MaxInt32}, 2*s.words()-1
		b.start(s)
		for range steps {
			b.expand(hashedScores{})
			b.prune()
		}
		if got, want := b.states[b.beam[0]].score, bestScore(&b, 0, steps); got != want {
			t.Fatalf("the beam found %d, but the best is %d", got, want)
		}
	}
}
