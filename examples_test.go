package precedent_test

import (
	"slices"
	"testing"

	"github.com/precedent-mt/precedent"
)

func TestListPagesThroughEveryExample(t *testing.T) {
	store, memory := sampleMemory(t, 1)
	other, _ := store.Memory("fr", "en")
	info, _ := memory.Info()
	foreign, err := other.Add(t.Context(), precedent.Example{Source: "oui", Target: "yes"})
	if err != nil {
		t.Fatal(err)
	}
	renewed, err := store.Replace(t.Context(), 300, precedent.Example{Source: "neu", Target: "new"})
	if err != nil || renewed != foreign+1 {
		t.Fatalf("the new id is %d: %v", renewed, err)
	}
	want := []uint32{renewed}
	for id := uint32(info.Examples); id > 0; id-- {
		if id != 300 {
			want = append(want, id)
		}
	}
	for _, size := range []int{0, 7, 256} {
		var got []uint32
		for o := (precedent.ListOptions{Top: size, Origins: []string{"sample"}}); ; o.Before = got[len(got)-1] {
			page, err := memory.List(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			} else if len(page) == 0 {
				break
			}
			for _, example := range page {
				got = append(got, example.ID)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("pages of %d give %v", size, got)
		}
	}
}
