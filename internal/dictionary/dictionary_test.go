package dictionary

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
)

func finish(t testing.TB, b *Builder) *Dictionary {
	var w flat.Writer
	b.Encode(&w)
	r := flat.NewReader(w.Bytes())
	d := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return d
}

// build takes entries of the form source=target.
func build(t *testing.T, ordered bool, entries ...string) *Dictionary {
	b := NewBuilder(text.NewTokenizer("de", false), ordered)
	for _, entry := range entries {
		source, target, _ := strings.Cut(entry, "=")
		b.Add(format.Entry{Source: format.Wording{Text: source}, Target: format.Wording{Text: target}})
	}
	return finish(t, b)
}

func targets(senses []Sense) string {
	var texts []string
	for _, s := range senses {
		texts = append(texts, s.Target)
	}
	return strings.Join(texts, ", ")
}

func TestOrderOfSenses(t *testing.T) {
	entries := []string{"Hund=mine car", "Hund=dog", "ein böser Hund=a vicious dog", "ein Haus=a house", "ein Baum=a tree"}
	if got := targets(build(t, true, entries...).Lookup("hund")); got != "mine car, dog" {
		t.Errorf("in the file's order: %s", got)
	}
	if got := targets(build(t, false, entries...).Lookup("hund")); got != "dog, mine car" {
		t.Errorf("by use: %s", got)
	}
	merged := Merge(build(t, true, "Bank=bench", "Bank=bank"), build(t, true, "Bank=bank", "auf Wiedersehen=goodbye"))
	if got := targets(merged.Lookup("bank")); got != "bank, bench" {
		t.Errorf("merged: %s", got)
	}
	if got := slices.Collect(merged.Headwords()); !slices.Equal(got, []string{"bank", "auf wiedersehen"}) {
		t.Errorf("headwords: %q", got)
	}
}

func TestDecodeRefusesWhatIsCutShort(t *testing.T) {
	b := NewBuilder(text.NewTokenizer("de", false), true)
	b.Add(format.Entry{Source: format.Wording{Text: "Hund"}, Target: format.Wording{Text: "dog"}})
	var w flat.Writer
	b.Encode(&w)
	data := w.Bytes()
	const alignment = 8 // of sections; what is less may be padding
	for end := 0; end < len(data); end += alignment {
		r := flat.NewReader(data[:end])
		if Decode(r); r.Err() == nil {
			t.Errorf("%d of %d bytes were accepted", end, len(data))
		}
	}
}

func TestGuess(t *testing.T) {
	d := build(t, true, "lopen=walk", "Arbeit=work", "Zimmer=room", "γράφω=write")
	for word, want := range map[string]string{"loopt": "walk", "arbeitszimmer": "work room", "γράφει": "write", "zimmer": "room", "lo": "", "xyzzy": ""} {
		if got := targets(d.Guess(word)); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

func TestSeparateMendsOnlyDictionariesThatLackSpaces(t *testing.T) {
	known := func(word string) bool { return word == "domestic" || word == "animal" }
	entries := []string{"huisdier=domesticanimal"}
	if got := build(t, false, entries...).Separate("domesticanimal", known); got != "domesticanimal" {
		t.Errorf("in a sound dictionary: %s", got)
	}
	for i := range 1000 {
		entries = append(entries, fmt.Sprintf("woord=word%d", i), fmt.Sprintf("w%d=word%[1]d", i))
	}
	if got := build(t, false, entries...).Separate("domesticanimal", known); got != "domestic animal" {
		t.Errorf("in a damaged one: %s", got)
	}
}

func TestRelativesAgreeWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() (w string) {
		for range 2 + random.IntN(7) {
			w += []string{"a", "ä", "b", "c"}[random.IntN(4)]
		}
		return w
	}
	var entries []string
	for range 150 {
		entries = append(entries, word()+"=x")
	}
	d := build(t, true, entries...)
	for range 300 {
		key := word()
		var want []string
		least := 2 * longestEnding
		for headword := range d.Headwords() {
			a, b, stem := skeleton(key), skeleton(headword), 0
			for stem < min(len(a), len(b)) && a[stem] == b[stem] {
				stem++
			}
			cut, added := len(a)-stem, len(b)-stem
			if max(cut, added) > longestEnding || stem < max(leastStem, cut+2) || added >= stem || cut+added > least {
				continue
			}
			if cut+added < least {
				least, want = cut+added, nil
			}
			want = append(want, headword)
		}
		got := d.relativesOf(key)
		slices.Sort(got)
		if slices.Sort(want); !reflect.DeepEqual(got, want) {
			t.Fatalf("%s: got %q, want %q", key, got, want)
		}
	}
}

func TestDebianDictionaries(t *testing.T) {
	for _, c := range []struct {
		path  string
		first map[string]string
	}{
		{"trans/de-en", map[string]string{"hund": "dog", "ging": "went", "männer": "men", "mit": "with", "dem": "the", "guten morgen": "Good morning"}},
		{"dictd/freedict-deu-eng.index", map[string]string{"hund": "dog", "gehen": "go", "mit": "with"}},
		{"dictd/freedict-nld-eng.index", map[string]string{"huis": "house", "gaan": "go", "vrijdag": "Friday"}},
		{"dictd/freedict-ell-eng.index", map[string]string{"σπίτι": "house", "γράφω": "write", "και αν": "even if"}},
		{"dictd/freedict-spa-eng.index", map[string]string{"carnicero": "butcher", "carne de vaca": "beef"}},
	} {
		t.Run(c.path, func(t *testing.T) {
			path := "/usr/share/" + c.path
			if _, err := os.Stat(path); err != nil {
				t.Skip("needs Debian's trans-de-en and dict-freedict packages")
			}
			file, err := format.OpenDictionary(path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			b, read, skipped := NewBuilder(text.NewTokenizer(file.From, false), file.Ordered), 0, 0
			for e, err := range file.Entries {
				if read++; err != nil {
					t.Fatal(err)
				} else if e.Skip != "" {
					skipped++
				}
				b.Add(e)
			}
			if skipped > read/100 {
				t.Errorf("skipped %d of %d", skipped, read)
			}
			d := finish(t, b)
			for word, want := range c.first {
				if senses := d.Lookup(word); len(senses) == 0 || senses[0].Target != want {
					t.Errorf("%s: got %.80s, want %s first", word, targets(senses), want)
				}
			}
		})
	}
}
