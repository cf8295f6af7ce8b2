package precedent_test

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/precedent-mt/precedent"
)

func TestPenalisedLookupIsExact(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	queries := []string{"Wo ist die Apotheke?", "Wo ist der nächste Bahnhof?", "Ich möchte ein Zimmer.", "Ich möchte bitte ein Bier."}
	for i, query := range queries {
		if _, err := memory.Add(t.Context(), precedent.Example{Source: "Und " + query, Target: "Other", Origin: strconv.Itoa(i % 2)}); err != nil {
			t.Fatal(err)
		}
	}
	lookup := func(query string, o precedent.LookupOptions) (scores [][2]int) {
		matches, err := memory.Lookup(query, o)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range matches {
			scores = append(scores, [2]int{m.Score, int(m.ID)})
		}
		return scores
	}
	for origin, points := range map[string]int{"sample": 25, "1": 3} {
		if _, err := memory.Penalise(t.Context(), origin, points); err != nil {
			t.Fatal(err)
		}
	}
	for _, query := range queries {
		for _, measure := range []string{"words", "semantic"} {
			all := lookup(query, precedent.LookupOptions{Top: 1000, MinScore: 20, Measure: measure, Method: "scan"})
			if len(all) < 4 || all[0][0] <= 75 || all[1][0] > 75 || !slices.IsSortedFunc(all, func(a, b [2]int) int { return b[0] - a[0] }) {
				t.Fatalf("%q by %s: the penalty does not show in %v", query, measure, all)
			}
			for _, method := range []string{"auto", "graph"} {
				if got := lookup(query, precedent.LookupOptions{Top: 4, MinScore: 20, Measure: measure, Method: method}); !reflect.DeepEqual(got, all[:4]) {
					t.Errorf("%q by %s and %s gives %v, want %v", query, measure, method, got, all[:4])
				}
			}
		}
	}
}
