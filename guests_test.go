package precedent_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
)

// inflected returns pairs from a made-up language whose nouns take an ending where the
// target has a preposition. There are more forms than a small memory can hold.
func inflected(n int) (sources, targets []string) {
	random := rand.New(rand.NewPCG(7, 8))
	word := func(consonants string) (w string) {
		for range 3 {
			w += string(consonants[random.IntN(len(consonants))]) + string("aeiou"[random.IntN(5)])
		}
		return w
	}
	var nouns [][2]string
	for range 500 {
		nouns = append(nouns, [2]string{word("bdgkmt"), word("flnprsv")})
	}
	cases := [][2]string{{"lar", "from"}, {"nys", "with"}, {"rup", "into"}, {"sev", "under"}, {"fon", "near"}, {"wiz", "over"}, {"lyx", "past"}, {"cah", "behind"}}
	for range n {
		var source, target []string
		for range 3 {
			noun, ending := nouns[random.IntN(len(nouns))], cases[random.IntN(len(cases))]
			source, target = append(source, noun[0]+ending[0]), append(target, ending[1], noun[1])
		}
		sources, targets = append(sources, strings.Join(source, " ")), append(targets, strings.Join(target, " "))
	}
	return sources, targets
}

func TestStemsJoinTheHybridWhereManyFormsAreUnknown(t *testing.T) {
	const examples, tests = 2400, 100
	sources, targets := inflected(examples + tests)
	var table strings.Builder
	for i := range examples {
		fmt.Fprintf(&table, "%s\t%s\n", sources[i], targets[i])
	}
	store, err := precedent.Open(filepath.Join(t.TempDir(), "store"), precedent.Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	memory, err := store.Memory("qaa", "en")
	if err == nil {
		_, err = memory.Import(t.Context(), []precedent.File{{Path: "forms.tsv", Reader: strings.NewReader(table.String())}}, precedent.ImportOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	if report, err := memory.Train(t.Context(), precedent.TrainOptions{}); err != nil || !slices.Equal(report.Guests, []string{"stem"}) {
		t.Fatalf("got %+v, %v", report, err)
	}
	right := func(guests string) (n int) {
		for i, got := range translateAll(t, memory, sources[examples:], precedent.TranslateOptions{Set: map[string]string{"guests": guests}}) {
			if got.Text == targets[examples+i] {
				n++
			}
		}
		return n
	}
	if with, without := right("on"), right("off"); with < without+tests/10 {
		t.Errorf("%d sentences are right with the guest, and %d without", with, without)
	}
}
