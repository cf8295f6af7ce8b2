package text

import (
	"reflect"
	"strings"
	"testing"
)

func TestParseMarkup(t *testing.T) {
	plain, givens, err := ParseMarkup(`<a href="x">Es</a> ist <np translation="a house || R&amp;D" prob="0.8||0.2">ein Haus</np> <N english='17.55'>17,55</N>`, true)
	want := []Given{
		{23, 31, []Alternative{{"a house", 0.8}, {"R&D", 0.2}}, true},
		{32, 37, []Alternative{{"17.55", 1}}, true},
	}
	if plain != `<a href="x">Es</a> ist ein Haus 17,55` || !reflect.DeepEqual(givens, want) || err != nil {
		t.Errorf("got %q, %v, %v", plain, givens, err)
	}
	for line, cause := range map[string]string{
		`<n translation="a">b`:                            "not closed",
		`<n translation="a"> </n>`:                        "no words",
		`<n translation="">b</n>`:                         "empty",
		`<n translation="a||b" prob="1">c</n>`:            "differ in number",
		`<n translation="a" prob="NaN">c</n>`:             "no probability",
		`<n translation="a"><m translation="b">c</m></n>`: "nested",
	} {
		if _, _, err := ParseMarkup(line, false); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", line, err, cause)
		}
	}
}

func FuzzParseMarkup(f *testing.F) {
	f.Add(`a <n translation="b||c" prob="0.5||1">d</n> e`)
	f.Fuzz(func(t *testing.T, line string) {
		plain, givens, err := ParseMarkup(line, true)
		end := 0
		for _, g := range givens {
			if err != nil || g.Start < end || g.End <= g.Start || g.End > len(plain) || len(g.Alternatives) == 0 {
				t.Fatalf("%v in %q, error %v", givens, plain, err)
			}
			end = g.End
		}
	})
}
