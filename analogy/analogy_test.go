package analogy_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/analogy"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func ExampleSolve() {
	solutions, _ := analogy.Solve("wolf", "wolves", "leaf")
	fmt.Println(solutions[0])
	// Output: leaves
}

func ExampleHolds() {
	fmt.Println(analogy.Holds("walk", "walked", "talk", "talked"))
	fmt.Println(analogy.Holds("walk", "walked", "talk", "edtalk"))
	// Output:
	// true <nil>
	// false <nil>
}

func TestSolve(t *testing.T) {
	for _, c := range [][4]string{
		{"", "", "", ""},
		{"", "s", "cat", "cats"},
		{"undo", "do", "un", ""},
		{"cafe\u0301", "cafés", "thé", "thés"},
		{"xy", "xxyy", "xxxyyy", "xxxxyyyy"},
		{"I like tea.", "Do you like tea?", "I play chess.", "Do you play chess?"},
	} {
		if got, err := analogy.Solve(c[0], c[1], c[2]); err != nil || !slices.Contains(got[:min(2, len(got))], c[3]) {
			t.Errorf("Solve(%q) = %q, %v; want %q", c[:3], got, err, c[3])
		}
	}
	if got, err := analogy.Solve("abc", "d", "e"); len(got) != 0 || err != nil {
		t.Errorf("got %q, %v; want no solution", got, err)
	}
}

func TestLongAndBadTerms(t *testing.T) {
	longest := strings.Repeat("ab", analogy.MaxLength/2)
	if got, err := analogy.Solve(longest, longest, longest); err != nil || len(got) == 0 || got[0] != longest {
		t.Errorf("at the limit: got %q, %v", got, err)
	}
	if _, err := analogy.Holds("", "", "", longest+"a"); !errors.Is(err, analogy.ErrTooLong) {
		t.Errorf("over the limit: got %v", err)
	}
	if _, err := analogy.Solve("a", "\xff", "b"); err == nil {
		t.Error("took a term that is not UTF-8")
	}
}

func FuzzSolutionsHold(f *testing.F) {
	f.Add("setzen", "setzte", "lachen")
	f.Add("ab", "aabb", "aaabbb")
	f.Add("abab", "aab", "ba")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		if len(a+b+c) > 40 || strings.ContainsFunc(a+b+c, func(r rune) bool { return r >= 0x300 }) {
			t.Skip("slow, or changed by composition")
		}
		solutions, _ := analogy.Solve(a, b, c)
		for _, d := range solutions {
			if holds, err := analogy.Holds(a, b, c, d); !holds {
				t.Errorf("%q : %q :: %q : %q does not hold: %v", a, b, c, d, err)
			}
		}
	})
}

// The rows that differ are explained in docs/analogy.md.
func TestLepagesExamples(t *testing.T) {
	var differing []string
	for _, line := range testenv.Lines(t, "analogy/lepage-examples.tsv")[1:] {
		row := strings.Split(line, "\t")
		verdict, err := analogy.Holds(row[0], row[1], row[2], row[3])
		solutions, _ := analogy.Solve(row[0], row[1], row[2])
		if row[4] == "solves" {
			verdict = len(solutions) > 0 && solutions[0] == row[3]
		}
		switch {
		case err != nil || verdict != (row[5] == "true"):
			differing = append(differing, row[0])
			t.Logf("differs: %q", row)
		case verdict && !slices.Contains(solutions, row[3]):
			t.Errorf("%q holds, but its solutions are %q", row[:4], solutions)
		case verdict && solutions[0] != row[3]:
			t.Logf("holds, but is not the first solution: %q, %q", row[:4], solutions)
		}
	}
	if want := []string{"نضفضزض", "a"}; !slices.Equal(differing, want) {
		t.Errorf("the rows that differ begin with %q, want %q", differing, want)
	}
}

// Each form of the dev set is solved from one training row with the same features, taken
// in turn, and by a vote among the few whose lemmas end most like its own.
func TestInflection(t *testing.T) {
	for _, c := range []struct {
		language       string
		single, voting float64
	}{{"german", 77, 92}, {"turkish", 30, 79}, {"finnish", 23, 87}} {
		byFeatures := map[string][][]string{}
		for _, line := range testenv.Lines(t, "analogy/"+c.language+"-task1-train.tsv.gz") {
			row := strings.Split(line, "\t")
			byFeatures[row[1]] = append(byFeatures[row[1]], row)
		}
		dev := testenv.Lines(t, "analogy/"+c.language+"-task1-dev.tsv.gz")
		var single, voting float64
		for i, line := range dev {
			row := strings.Split(line, "\t")
			models := byFeatures[row[1]]
			if len(models) > 0 && inflect(row[0], models[i%len(models):][:1]) == row[2] {
				single += 100 / float64(len(dev))
			}
			if inflect(row[0], rhyming(row[0], models)) == row[2] {
				voting += 100 / float64(len(dev))
			}
		}
		t.Logf("%s: %.1f%% from one row, %.1f%% by vote", c.language, single, voting)
		if single < c.single || voting < c.voting {
			t.Errorf("%s: want at least %.0f%% and %.0f%%", c.language, c.single, c.voting)
		}
	}
}

func inflect(lemma string, models [][]string) (form string) {
	votes := map[string]int{}
	for _, model := range models {
		if solutions, _ := analogy.Solve(model[0], model[2], lemma); len(solutions) > 0 {
			if votes[solutions[0]]++; votes[solutions[0]] > votes[form] {
				form = solutions[0]
			}
		}
	}
	return form
}

// rhyming returns up to five of the rows whose lemmas share the longest ending with lemma.
func rhyming(lemma string, rows [][]string) (best [][]string) {
	for start := 0; start <= len(lemma) && len(best) == 0; start++ {
		for _, row := range rows {
			if len(best) < 5 && strings.HasSuffix(row[0], lemma[start:]) {
				best = append(best, row)
			}
		}
	}
	return best
}

func BenchmarkSolve(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := analogy.Solve("sprechen", "wir sprächen", "nehmen"); err != nil {
			b.Fatal(err)
		}
	}
}
