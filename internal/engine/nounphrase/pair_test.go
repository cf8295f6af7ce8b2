package nounphrase

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/store"
)

func parsedOf(source, target syntax.Tree, links string) *parsed {
	blank := func(n int) bitext.Sentence {
		return bitext.Sentence{Words: make([]uint32, n), Forms: make([]bitext.Form, n)}
	}
	p := &parsed{Pair: &bitext.Pair{Source: blank(len(source)), Target: blank(len(target))}, source: newFinder(source, "de"), target: newFinder(target, "en")}
	for i := range source {
		p.tokens = append(p.tokens, i)
	}
	var read []align.Link
	for link := range strings.FieldsSeq(links) {
		var l align.Link
		if _, err := fmt.Sscanf(link, "%d-%d", &l.Source, &l.Target); err == nil {
			read = append(read, l)
		}
	}
	p.SetLinks(read)
	return p
}

func (p *parsed) spell(b bitext.Box) string {
	return spell(p.source.tree, stretch{0, b.Start, b.End}) + " = " + spell(p.target.tree, stretch{0, b.TargetStart, b.TargetEnd})
}

const (
	german  = "buche/VERB/0/root ein/DET/3/det Zimmer/NOUN/1/obj für/ADP/5/case Montag/NOUN/3/nmod !/PUNCT/1/punct"
	english = "book/VERB/0/root a/DET/3/det room/NOUN/1/obj for/ADP/5/case Monday/PROPN/3/nmod !/PUNCT/1/punct"
)

func TestMatches(t *testing.T) {
	apart := strings.Replace(english, "PROPN/3/nmod", "PROPN/1/obl", 1)
	for _, test := range []struct{ name, target, links, want string }{
		{"whole", english, "0-0 1-1 2-2 3-3 4-4 5-5", "ein Zimmer für Montag = a room for Monday"},
		{"broken up", apart, "0-0 1-1 2-2 3-3 4-4 5-5", "ein Zimmer = a room; für Montag = for Monday"},
		{"linked outside", apart, "0-0 0-1 2-2 3-3 4-4 5-5", "für Montag = for Monday"},
		{"linked to punctuation", english, "0-0 1-1 2-2 3-3 4-4 4-5", "ein Zimmer für Montag = a room for Monday"},
		{"not linked", english, "0-0", ""},
	} {
		p := parsedOf(treeOf(german), treeOf(test.target), test.links)
		var got []string
		matches, _ := p.matches()
		for _, box := range matches {
			got = append(got, p.spell(box))
		}
		if strings.Join(got, "; ") != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestAnyMatchIsConsistent(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	matched := 0
	for trial := range 1000 {
		n, links := 2+random.IntN(25), ""
		for i := range n {
			if random.IntN(5) > 0 {
				links += fmt.Sprintf("%d-%d ", i, min(n-1, i+random.IntN(4)/3))
			}
		}
		const tags = "NOUN NOUN NOUN ADJ VERB"
		p := parsedOf(randomTree(random, n, tags, anyRelation), randomTree(random, n, tags, anyRelation), links)
		matches, _ := p.matches()
		for _, box := range matches {
			tight := p.Project(box.Start, box.End)
			if matched++; !p.Consistent(box) || tight.Width() == 0 || tight.TargetStart < box.TargetStart || tight.TargetEnd > box.TargetEnd {
				t.Fatalf("trial %d: %+v with the links %s", trial, box, links)
			}
		}
	}
	if matched < 100 {
		t.Errorf("only %d matches", matched)
	}
}

func TestConstituentPairs(t *testing.T) {
	p := parsedOf(treeOf(german), treeOf(english), "0-0 1-1 2-2 3-3 4-4 5-5")
	var got []string
	for _, l := range p.phrasePairs(0) {
		if source, _, _ := strings.Cut(p.spell(l.Box()), " = "); strings.Contains(source, " ") {
			got = append(got, source)
		}
	}
	want := []string{"buche ein Zimmer für Montag", "buche ein Zimmer für Montag !", "ein Zimmer", "ein Zimmer für Montag", "für Montag"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	weights := map[float32]int{}
	for _, l := range p.phrasePairs(0.5) {
		weights[l.Weight]++
	}
	if words := len(p.tokens); weights[1] != words+len(want) || weights[1]+weights[0.5] != words*(words+1)/2 {
		t.Errorf("the weights are %v", weights)
	}
}

func TestListingFitsPreorderedPairs(t *testing.T) {
	pair := bitext.Pair{Facts: bitext.Facts{Example: 1, Weight: 1}, Places: []uint8{1, 2, 0}}
	pair.Source = bitext.Sentence{Words: []uint32{4, 5, 3}, Forms: make([]bitext.Form, 3)}
	pair.Target = pair.Source
	pair.SetLinks([]align.Link{{Source: 0, Target: 0}, {Source: 1, Target: 1}, {Source: 2, Target: 2}})
	segment, err := bitext.Build(t.Context(), []bitext.Pair{pair}, 1)
	if err != nil {
		t.Fatal(err)
	}
	m := &model.Model{Languages: model.LanguagesOf(store.Memory{From: "de", To: "en"}), Corpus: &bitext.Corpus{Segments: []*bitext.Segment{segment}}}
	c := &Corpus{Model: m, Source: Parser{Analyser: &syntax.Analyser{}}, Target: Parser{Analyser: &syntax.Analyser{}}, Threads: 1}
	c.Examples = func(yield func(store.Example, error) bool) {
		yield(store.Example{ID: 1, Source: "drei vier fünf", Target: "four five three"}, nil)
	}
	listing, err := ListConstituents(t.Context(), c, 0)
	if err != nil {
		t.Fatal(err)
	}
	for i := range pair.Source.Words {
		if listed := listing.Append(nil, &pair, i, i+1); len(listed) != 1 || listed[0].Box().TargetStart != i {
			t.Errorf("word %d is listed with %v", i, listed)
		}
	}
}
