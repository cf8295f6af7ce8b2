package thesaurus

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func learnFrom(t *testing.T, lines ...string) *Thesaurus {
	words, sentences := vocab.New(), make([][]uint32, len(lines))
	for i, line := range lines {
		for word := range strings.FieldsSeq(line) {
			sentences[i] = append(sentences[i], words.Add(word))
		}
	}
	h, err := Learn(t.Context(), words, sentences)
	if err == nil {
		h, err = DecodeHierarchy(h.Bytes())
	}
	if err != nil {
		t.Fatal(err)
	}
	return &Thesaurus{Hierarchy: h}
}

func TestLearnFindsFunctionWordsAndPartsOfSpeech(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(kind string, n int) string { return kind + string(rune('a'+n%20)) + string(rune('a'+n/20)) }
	const each = 300
	lines := []string{"the rarity !"}
	for range 4000 {
		lines = append(lines, "the "+word("noun", random.IntN(each))+" will "+word("verb", random.IntN(each))+" .")
	}
	learned := learnFrom(t, lines...)
	for word, want := range map[string]bool{"the": true, "will": true, ".": true, "!": true, "nounaa": false, "rarity": false, "unseen": false} {
		if got := learned.Class(word).Function(); got != want {
			t.Errorf("%q is a function word: %v, want %v", word, got, want)
		}
	}
	related := 0
	for i := range each {
		a, b := word("noun", i), word("noun", (i+1)%each)
		level := learned.Distance(a, b)
		if level < Unrelated {
			related++
		}
		if level == Synonym || level <= Similar && learned.Class(a).Group() != learned.Class(b).Group() {
			t.Errorf("%s and %s meet at level %d, with the classes %x and %x", a, b, level, learned.Class(a), learned.Class(b))
		}
		for _, other := range []string{word("verb", i), "the", "rarity", "unseen"} {
			if level := learned.Distance(a, other); level != Unrelated {
				t.Errorf("%s and %s meet at level %d", a, other, level)
			}
		}
	}
	if related == 0 {
		t.Error("no two nouns are related")
	}
}

func (t *Thesaurus) finish(test *testing.T, b *Builder) {
	data, _ := b.Finish()
	d, err := DecodeDictionary(data)
	if err != nil {
		test.Fatal(err)
	}
	if _, err := DecodeDictionary(data[:len(data)/2]); err == nil {
		test.Error("half a dictionary was accepted")
	}
	t.Dictionaries = append(t.Dictionaries, d)
}

type pair struct {
	a, b  string
	level Level
}

func (t *Thesaurus) expect(test *testing.T, pairs ...pair) {
	for _, p := range pairs {
		if there, back := t.Distance(p.a, p.b), t.Distance(p.b, p.a); there != p.level || back != p.level {
			test.Errorf("%s and %s meet at levels %d and %d, want %d", p.a, p.b, there, back, p.level)
		}
	}
}

func TestDictionariesJoinWordsAtTheirLowestConcept(t *testing.T) {
	both := learnFrom(t)
	for _, concepts := range [][]format.Concept{{
		{ID: "1", Words: []string{"poodle"}, Broader: []string{"2"}},
		{ID: "2", Words: []string{"Dog", "hound", "best friend"}, Broader: []string{"3", "missing"}},
		{ID: "3", Words: []string{"mammal"}, Broader: []string{"4"}},
		{ID: "4", Words: []string{"animal"}, Broader: []string{"4"}},
		{ID: "5", Words: []string{"cat"}, Broader: []string{"3"}},
	}, {
		{Words: []string{"cup", "mug"}, Near: []string{"vessel"}},
		{Words: []string{"mug", "face"}},
	}} {
		b := NewBuilder("en")
		for _, c := range concepts {
			b.Add(c)
		}
		both.finish(t, b)
	}
	both.expect(t, pair{"dog", "hound", Synonym}, pair{"dogs", "hound", Synonym}, pair{"dog", "cat", Close},
		pair{"poodle", "cat", Similar}, pair{"poodle", "animal", Unrelated}, pair{"friend", "dog", Unrelated},
		pair{"cup", "mug", Synonym}, pair{"cup", "vessel", Close}, pair{"cup", "face", Unrelated}, pair{"cup", "poodle", Unrelated})
}

func TestDebianThesauri(t *testing.T) {
	for _, c := range []struct {
		debian, path string
		pairs        []pair
	}{
		{"wordnet-base", "/usr/share/wordnet", []pair{{"car", "automobile", Synonym}, {"monday", "tuesday", Close}, {"huge", "large", Close}, {"car", "monday", Unrelated}}},
		{"mythes-en-us", "/usr/share/mythes/th_en_US_v2.dat", []pair{{"car", "automobiles", Synonym}, {"monday", "weekday", Close}, {"hot", "cold", Unrelated}}},
		{"mythes-de", "/usr/share/mythes/th_de_DE_v2.dat", []pair{{"auto", "wagen", Synonym}, {"dollar", "währung", Close}, {"auto", "montag", Unrelated}}},
	} {
		t.Run(c.debian, func(t *testing.T) {
			if _, err := os.Stat(c.path); err != nil {
				t.Skipf("needs %s, from Debian's package %s", c.path, c.debian)
			}
			file, err := format.OpenThesaurus(c.path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			b := NewBuilder(file.Language)
			for concept, err := range file.Concepts {
				if err != nil {
					t.Fatal(err)
				}
				b.Add(concept)
			}
			imported := learnFrom(t)
			imported.finish(t, b)
			imported.expect(t, c.pairs...)
		})
	}
}
