package precedent_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent"
)

func TestSubsetsAreNested(t *testing.T) {
	store, err := precedent.Open(t.TempDir(), precedent.Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	whole, _ := store.Memory("de", "en")
	for i := range 12 {
		if _, err := whole.Add(t.Context(), precedent.Example{Source: fmt.Sprint("Seite ", i), Target: fmt.Sprint("page ", i)}); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := store.Remove(t.Context(), 2, 5); err != nil {
		t.Fatal(err)
	}
	var smaller []precedent.Match
	for _, n := range []int{3, 3, 7, 99} {
		subset, err := whole.Subset(t.Context(), n)
		if err != nil {
			t.Fatal(err)
		}
		defer subset.Close()
		memory, _ := subset.Memory("de", "en")
		matches, err := memory.Lookup("Seite 100", precedent.LookupOptions{Top: 99})
		if err != nil || len(matches) != min(n, 10) {
			t.Fatalf("a subset of %d has %d examples: %v", n, len(matches), err)
		}
		for _, earlier := range smaller {
			if !slices.ContainsFunc(matches, func(m precedent.Match) bool { return m.Source == earlier.Source }) {
				t.Errorf("a subset of %d lacks %q, which a smaller one has", n, earlier.Source)
			}
		}
		smaller = matches
	}
}
