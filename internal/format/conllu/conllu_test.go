package conllu

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/format"
)

// tabbed turns the bars of a sample into tabs.
func tabbed(text string) string { return strings.ReplaceAll(text, "|", "\t") }

const sample = `# sent_id = 1
# text = Er zum Zug = _
0.1|da|_|_|_|_|_|_|_|_
1|Er|er|PRON|PPER|Case=Nom|0|root|0:root|_
1.1|geht|gehen|VERB|_|_|_|_|0:root|_
1.2|dann|dann|ADV|_|_|_|_|1.1:advmod|_
2-3|zum|_|_|_|_|_|_|_|_
2|zu|zu|ADP|APPR|_|4|case|_|_
3|dem|der|DET|ART|_|4|det|_|_
4|Zug|Zug|NOUN|NN|_|1|orphan|_|SpaceAfter=No

1|_|_|_|_|_|_|_|_|_

`

func read(text string) (all []Sentence, err error) {
	for s, err := range ReadFrom(strings.NewReader(text), "tree.conllu", format.Options{}) {
		if err != nil {
			return all, err
		}
		all = append(all, s)
	}
	return all, nil
}

func write(t *testing.T, all []Sentence) string {
	var b strings.Builder
	for i := range all {
		if err := Write(&b, &all[i]); err != nil {
			t.Fatal(err)
		}
	}
	return b.String()
}

func TestReadAndWrite(t *testing.T) {
	clean := tabbed(sample)
	for _, text := range []string{clean, "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), strings.TrimSpace(clean), clean + "\n \n"} {
		all, err := read(text)
		if err != nil || len(all) != 2 {
			t.Fatalf("got %d sentences, %v", len(all), err)
		}
		if got := write(t, all); got != clean {
			t.Errorf("written again, it is\n%s", got)
		}
		s := all[0]
		if want := (Word{"Er", "er", "PRON", "PPER", "Case=Nom", 0, "root", "0:root", ""}); s.Words[0] != want || len(s.Words) != 4 {
			t.Errorf("the words are %+v", s.Words)
		}
		if m := s.Multiwords[0]; m.First != 2 || m.Last != 3 || m.Form != "zum" || len(s.EmptyNodes) != 3 || s.EmptyNodes[2].After != 1 {
			t.Errorf("got %+v and %+v", s.Multiwords, s.EmptyNodes)
		}
		if !slices.Contains(s.Comments, " text = Er zum Zug = _") {
			t.Errorf("the comments are %q", s.Comments)
		}
		if want := (Sentence{Words: []Word{{Form: "_", Lemma: "_", Head: NoHead}}, Line: 12}); !reflect.DeepEqual(all[1], want) {
			t.Errorf("the second is %+v", all[1])
		}
	}
}

func TestWriteKeepsTheLayout(t *testing.T) {
	got := write(t, []Sentence{{Comments: []string{" a\nb"}, Words: []Word{{Form: "a\tb\n", Head: NoHead}}}})
	if want := tabbed("# a b\n1|a b |_|_|_|_|_|_|_|_\n\n"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFaults(t *testing.T) {
	const rest = "|a|_|_|_|_|_|_|_|_\n"
	for _, c := range []struct {
		text, cause string
		line        int
	}{
		{"1 a b\n", "columns is 1", 1},
		{"1" + rest + "3" + rest, "word 2 is next", 2},
		{"1" + rest + "1" + rest, "word 2 is next", 2},
		{"1" + rest + "1.2" + rest, "out of place", 2},
		{"1-1" + rest, "out of place", 1},
		{"1-2" + rest + "1" + rest + "2-3" + rest, "out of place", 3},
		{"1-2" + rest + "1" + rest, "refers to word 2", 1},
		{"\n1|a|_|_|_|_|7|_|_|_\n2" + rest, "refers to word 7", 2},
		{"1|a|_|_|_|_|-1|_|_|_\n", "not the number", 1},
		{"1|a||_|_|_|_|_|_|_\n", "column 3 is empty", 1},
		{"1" + rest + "# late\n", "comment", 2},
		{"1" + rest + "\n# cut short\n", "no words", 3},
	} {
		_, err := read(tabbed(c.text))
		if fault, ok := errors.AsType[*format.Error](err); !ok || fault.File != "tree.conllu" || fault.Line != c.line || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %v, want %q at line %d", c.text, err, c.cause, c.line)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(tabbed(sample))
	f.Fuzz(func(t *testing.T, text string) {
		all, _ := read(text)
		once := write(t, all)
		again, err := read(once)
		if err != nil || write(t, again) != once {
			t.Errorf("%q does not read back: %v", once, err)
		}
	})
}
