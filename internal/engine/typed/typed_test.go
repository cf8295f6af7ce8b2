package typed

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/vocab"
)

const letters = 6

func randomString(random *rand.Rand, longest int) []uint32 {
	symbols := make([]uint32, 1+random.IntN(longest))
	for i := range symbols {
		symbols[i] = random.Uint32N(letters)
	}
	return symbols
}

func randomLattice(random *rand.Rand) *lattice {
	d := newDraft(letters)
	types := []uint32{d.node("A"), d.node("B"), d.node("C")}
	d.link(types[0], types[1+random.IntN(2)])
	for range letters + 2 {
		d.link(random.Uint32N(letters), types[random.IntN(len(types))])
	}
	return d.finish()
}

// naiveScore is that of leaving without a partner the symbols whose bits are set.
func naiveScore(l *lattice, long, short []uint32, skipped uint) (score uint32) {
	for i, symbol := range long {
		if skipped>>i&1 != 0 {
			score += nullScore
		} else {
			_, path := l.youngest(symbol, short[0])
			score, short = score+path, short[1:]
		}
	}
	return score
}

func naiveAccepts(l *lattice, expression []atom, symbols []uint32) bool {
	if len(expression) == 0 {
		return len(symbols) == 0
	}
	return expression[0]&nullor != 0 && naiveAccepts(l, expression[1:], symbols) ||
		len(symbols) > 0 && l.covers(expression[0].node(), symbols[0]) && naiveAccepts(l, expression[1:], symbols[1:])
}

func TestGeneralisationIsTheLeastOfAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		l, long := randomLattice(random), randomString(random, longestDifference)
		short := randomString(random, len(long))
		expression := l.generalise(nil, long, short)
		if !l.accepts(expression, long) || !l.accepts(expression, short) {
			t.Fatalf("%v does not cover %v and %v", expression, long, short)
		}
		var chosen uint
		for i, a := range expression {
			chosen |= uint(a/nullor) << i
		}
		for skipped := range uint(1) << len(long) {
			if bits.OnesCount(skipped) == len(long)-len(short) && naiveScore(l, long, short, skipped) < naiveScore(l, long, short, chosen) {
				t.Fatalf("%v and %v: skipping %b is better than %b", long, short, skipped, chosen)
			}
		}
		if other := randomString(random, len(long)); l.accepts(expression, other) != naiveAccepts(l, expression, other) {
			t.Fatalf("%v and %v: got %v", expression, other, l.accepts(expression, other))
		}
	}
}

func TestMatchSequencesFollowTheDefinition(t *testing.T) {
	random, found := rand.New(rand.NewPCG(2, 2)), 0
	var c comparer
	for range 5000 {
		a, b := randomString(random, 7), randomString(random, 7)
		s, ok := c.compare(a, b)
		if !ok {
			continue
		}
		found++
		var rebuilt []uint32
		var at uint8
		for _, d := range s.differences[:s.length] {
			if slices.ContainsFunc(d[0].of(a), func(symbol uint32) bool { return slices.Contains(d[1].of(b), symbol) }) {
				t.Fatalf("%v and %v: the halves of %v share a symbol", a, b, d)
			}
			rebuilt, at = slices.Concat(rebuilt, a[at:d[0].start], d[1].of(b)), d[0].end
		}
		if rebuilt = append(rebuilt, a[at:]...); !slices.Equal(rebuilt, b) {
			t.Fatalf("%v with the other halves of %v is %v, not %v", a, s, rebuilt, b)
		}
	}
	if found < 100 {
		t.Errorf("only %d sequences", found)
	}
}

// Among so few examples no frame is crowded, so the index must miss no pair with one difference.
func TestIndexFindsWhatTryingAllFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var c comparer
	for range 2000 {
		examples := make([]example, partners+1)
		for i := range examples {
			examples[i].sides = [2][]uint32{randomString(random, 5), randomString(random, 5)}
		}
		pairs, err := findPairs(t.Context(), examples)
		if err != nil {
			t.Fatal(err)
		}
		for j := range examples {
			for i := range j {
				if s, ok := c.compare(examples[i].sides[source], examples[j].sides[source]); ok && s.length == 1 && !slices.Contains(pairs, pair{uint32(i), uint32(j)}) {
					t.Fatalf("%v lacks %d and %d of %v", pairs, i, j, examples)
				}
			}
		}
	}
}

func TestJoinUndoesCutting(t *testing.T) {
	words := vocab.New("<unk>", "<s>", "</s>")
	var sentence []uint32
	for word := range strings.FieldsSeq("tom'un gel + past + ev evler kedi kediler göz gözler el eller evde kedide gözde elde +") {
		sentence = append(sentence, words.Add(word))
	}
	for units, want := range map[Units]string{Words: "tom'un", Clitics: "+'un", Morphemes: "+ler", Marked: "+past"} {
		a, cut, err := newAlphabet(t.Context(), units, words, [][]uint32{sentence})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(cut[0], func(symbol uint32) bool { return a.name(symbol) == want }) {
			t.Errorf("units %d give no symbol %q", units, want)
		}
		var joined []uint32
		for symbols, taken := cut[0], 0; len(symbols) > 0; symbols = symbols[taken:] {
			joined, taken = a.Join(joined, symbols, words.Add)
		}
		if !slices.Equal(joined, sentence) {
			t.Errorf("units %d: got %v, want %v", units, joined, sentence)
		}
	}
}

func typesOf(text string) (*Types, error) {
	file, err := parseText(text)
	if err != nil {
		return nil, err
	}
	return file.Types("en-GB", strings.ToLower)
}

func TestFaultsInAFile(t *testing.T) {
	for text, want := range map[string]string{
		"VERB: go":                  "types.txt, line 1: the type VERB has no language",
		"[en]\n\ngo come":           "types.txt, line 3: this is not a definition",
		"[en]\nA: B\nB: C\nC: A go": "types.txt, line 4: A would be a member of itself",
		"[en]\nA: ANY":              "types.txt, line 2: ANY is the top",
		"[tr]\nA: a\n[DE]":          "no lattice for en-GB; the file has de, tr",
	} {
		if _, err := typesOf(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add(lattices)
	f.Add("[en]\nANY: A go\nA: B come\nB: go")
	f.Fuzz(func(t *testing.T, text string) {
		types, err := typesOf(text)
		if err != nil {
			return
		}
		d := newDraft(2)
		d.linkAll(0, types.OfWord["go"], types)
		d.linkAll(1, types.OfWord["come"], types)
		l := d.finish()
		if node, _ := l.youngest(0, 1); !l.covers(node, 0) || !l.covers(node, 1) {
			t.Errorf("node %d does not cover both", node)
		}
	})
}

func TestConceptsNarrowATaggersTypes(t *testing.T) {
	words := vocab.New("cat", "dog", "idea")
	a, _, err := newAlphabet(t.Context(), Words, words, nil)
	if err != nil {
		t.Fatal(err)
	}
	language := Language{
		Types:    &Types{OfWord: map[string][]string{"cat": {"NOUN"}, "dog": {"NOUN"}, "idea": {"NOUN"}}},
		Concepts: func(word string) []string { return map[string][]string{"cat": {"PET"}, "dog": {"PET"}}[word] },
	}
	l, err := language.lattice(t.Context(), a, nil)
	if err != nil {
		t.Fatal(err)
	}
	for other, want := range map[uint32]string{1: "PET", 2: "NOUN"} {
		if node, score := l.youngest(0, other); l.types.Word(node-l.top()) != want || score != 2 {
			t.Errorf("cat and %s give node %d at %d, want %s", words.Word(other), node, score, want)
		}
	}
}

func TestASuffixWithNoTypeIsUnderWhatTheFileHasAboveSUFFIX(t *testing.T) {
	words := vocab.New("ev", "+", "ler", "de")
	a, cut, err := newAlphabet(t.Context(), Marked, words, [][]uint32{{0, 1, 2, 1, 3}})
	if err != nil {
		t.Fatal(err)
	}
	types, err := typesOf("[en]\nAFFIX: SUFFIX\nSUFFIX: +de")
	if err != nil {
		t.Fatal(err)
	}
	l, err := (&Language{Types: types}).lattice(t.Context(), a, cut)
	if err != nil {
		t.Fatal(err)
	}
	affix, ok := l.types.ID("AFFIX")
	for _, suffix := range cut[0][1:] {
		if !ok || !l.covers(l.top()+affix, suffix) {
			t.Errorf("%s is no AFFIX", a.name(suffix))
		}
	}
}

func TestFindingPairsCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := findPairs(ctx, make([]example, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
