package marker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const listed = "# a comment\nDET: The a un la\nQUANT: each chaque\nPREP: de in\nPRON: it\nPOSTP closes: için\n"

func parseText(file string, words Vocabulary) (*Set, error) {
	return parse(format.LinesFrom(strings.NewReader(file), "markers.txt", format.Options{}), "markers.txt", words)
}

func number(words *vocab.Vocabulary, sentence string) (ids []uint32) {
	for word := range strings.FieldsSeq(sentence) {
		ids = append(ids, words.Add(word))
	}
	return ids
}

func TestChunks(t *testing.T) {
	for _, want := range []string{
		"each layer has | a layer number",
		"chaque couche a1 | un nombre | de la couche",
		"the hare takes off | in a flash | .",
		"dogs like it | , | in it | ! ?",
		"senin için | geldim",
		"okul için | the bus",
		"",
	} {
		words := vocab.New()
		sentence := strings.Fields(strings.ReplaceAll(want, "|", ""))
		ids := number(words, strings.Join(sentence, " "))
		s, err := parseText(listed, words)
		if err != nil {
			t.Fatal(err)
		}
		var w flat.Writer
		s.Encode(&w)
		var got []string
		for _, c := range Decode(flat.NewReader(w.Bytes())).Chunks(ids) {
			got = append(got, strings.Join(sentence[c.Start:c.End], " "))
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// naiveStarts tries each place: a chunk starts after an open word and the markers that close it, if
// there is a marker at the place or before it, and another open word follows.
func naiveStarts(s *Set, words []uint32) []int {
	starts := []int{0}
	open := func(word uint32) bool { return s.Class(word) == Open }
	for i := 1; i < len(words); i++ {
		last := i - 1
		for last >= 0 && s.Closes(s.Class(words[last])) {
			last--
		}
		if last >= 0 && open(words[last]) && !s.Closes(s.Class(words[i])) &&
			(!open(words[i]) || !open(words[i-1])) && slices.ContainsFunc(words[i:], open) {
			starts = append(starts, i)
		}
	}
	return starts
}

func TestChunksAgreeWithTheNaiveWay(t *testing.T) {
	words := vocab.New()
	ids := number(words, "the in için dog runs")
	s, _ := parseText(listed, words)
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		sentence := make([]uint32, 1+random.IntN(9))
		for i := range sentence {
			sentence[i] = ids[random.IntN(len(ids))]
		}
		var got []int
		for _, c := range s.Chunks(sentence) {
			got = append(got, c.Start)
		}
		if want := naiveStarts(s, sentence); !slices.Equal(got, want) {
			t.Fatalf("%v: chunks start at %v, want %v", sentence, got, want)
		}
	}
}

func TestLearnFindsTheClosedClasses(t *testing.T) {
	words, random := vocab.New(), rand.New(rand.NewPCG(3, 4))
	var sentences [][]uint32
	for range 3000 {
		var sentence string
		for class := range learnedClasses {
			sentence += fmt.Sprintf("m%d%c w%d.%d ", class, 'a'+random.IntN(2), class, random.IntN(100))
			if class%4 == 0 {
				sentence += fmt.Sprintf("v%d.%d ", class, random.IntN(100))
			}
		}
		sentences = append(sentences, number(words, sentence+"."))
	}
	s := Learn(slices.Values(sentences), words)
	seen := map[Class]bool{}
	for class := range learnedClasses {
		ids := number(words, fmt.Sprintf("m%[1]da m%[1]db w%[1]d.7 .", class))
		a := s.Class(ids[0])
		if a < First || seen[a] || s.Class(ids[1]) != a || s.Class(ids[2]) != Open || s.Class(ids[3]) != Punctuation {
			t.Errorf("class %d: got %d, %d, %d", class, a, s.Class(ids[1]), s.Class(ids[2]))
		}
		seen[a] = true
	}
}

func TestListedWordsMatchWithEitherApostrophe(t *testing.T) {
	words := vocab.New("l'", "l’", "d'", "d’")
	s, err := parseText("DET: l' d’", words)
	if err != nil {
		t.Fatal(err)
	}
	for id := range uint32(words.Len()) {
		if s.Class(id) != First {
			t.Errorf("%s is no marker word", words.Word(id))
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for file, want := range map[string]string{
		"DET: the\nthe a an":        "markers.txt, line 2: this is not a class",
		"DET:":                      "line 1: this is not a class",
		"DET: that\n\nCONJ: That":   `line 3: "That" is already in DET`,
		"ADP: in\nADP closes: için": "line 2: ADP both opens and closes",
		"# nothing":                 "markers.txt: there are no marker words",
	} {
		if _, err := parseText(file, vocab.New()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(listed)
	f.Fuzz(func(t *testing.T, file string) {
		words := vocab.New()
		ids := number(words, file)
		s, err := parseText(file, words)
		if err != nil {
			return
		}
		end := 0
		for _, c := range s.Chunks(ids) {
			if c.Start != end || c.Head < c.Start || c.Head >= c.End {
				t.Fatalf("chunk %+v after %d", c, end)
			}
			end = c.End
		}
		if end != len(ids) {
			t.Fatalf("the chunks end at %d of %d", end, len(ids))
		}
	})
}
