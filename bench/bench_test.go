package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestFiguresAreHeldAgainstTheirTargets(t *testing.T) {
	var out strings.Builder
	b := &bench{out: &out}
	b.printFigures("Title", []row{
		{"a", 4, times, atLeast(4), ""},
		{"b", 2, whole, under(2), ""},
		{"c", 1, whole, atMost(2), ""},
		{"d", 1, whole, above(2), ""},
		{figure: "e", value: 1, unit: seconds},
	}, "A note.")
	const want = `### Title

| figure | measured | target | met |
|---|---|---|---|
| a | 4.00× | ≥ 4.00× | yes |
| b | 2 | < 2 | **no** |
| c | 1 | ≤ 2 | yes |
| d | 1 | > 2 | **no** |
| e | 1.0 s |  |  |

A note.

`
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}

func TestPercentile(t *testing.T) {
	var values []float64
	for i := 200; i > 0; i-- {
		values = append(values, float64(i))
	}
	if median, tail, only := percentile(values, 50), percentile(values, 99), percentile(values[:1], 99); median != 100 || tail != 198 || only != 200 {
		t.Errorf("got %v, %v and %v", median, tail, only)
	}
}

func TestDiskSizeCountsHardLinksOnce(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a", "b"} {
		if err := os.WriteFile(filepath.Join(dir, name), make([]byte, megabyte), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Link(filepath.Join(dir, "a"), filepath.Join(dir, "c")); err != nil {
		t.Skip(err)
	}
	if size, err := diskSize(dir); size != 2 || err != nil {
		t.Errorf("got %v MB: %v", size, err)
	}
}

func TestMoses2IsRunOrElseScaled(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	const sentence = "this is what it should say"
	c := &corpus{test: files{source: filepath.Join(t.TempDir(), "test set")}, correct: [][]string{{sentence}}}
	if err := writeLines(c.test.source, []string{sentence}); err != nil {
		t.Fatal(err)
	}
	b := &bench{log: t.Output(), pace: &pace{factor: 0.5}}
	if points, note, err := b.moses2Curve(t.Context(), c); err != nil || points[4].CPU != 25.4 || !strings.Contains(note, "recorded") {
		t.Errorf("scaled: %+v, %q, %v", points, note, err)
	}
	b.moses2 = `decode() { if [ "$1" = 400 ]; then cat "$2"; else echo; fi; }; decode`
	if points, note, err := b.moses2Curve(t.Context(), c); err != nil || points[3].bleu != 0 || points[4].bleu != 100 || !strings.Contains(note, "same run") {
		t.Errorf("run: %+v, %q, %v", points, note, err)
	}
}

func TestUnknownSection(t *testing.T) {
	if err := new(bench).run(t.Context(), []string{"speed", "spede"}); err == nil || !strings.Contains(err.Error(), `"spede"`) {
		t.Errorf("got %v", err)
	}
}
