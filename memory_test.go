package precedent

import (
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/store"
)

func TestParseTag(t *testing.T) {
	for tag, want := range map[string]string{
		"DE": "de", "pt_br": "pt-BR", "ZH-hant-tw": "zh-Hant-TW", "no": "no", "src": "src", "xx": "xx",
		"german": "", "de-": "", "d": "", "de en": "",
	} {
		if got, err := parseTag(tag); got != want || errors.Is(err, ErrDirection) != (want == "") {
			t.Errorf("parseTag(%q) = %q, %v; want %q", tag, got, err, want)
		}
	}
}

func TestChooseMemory(t *testing.T) {
	memories := []store.Memory{
		{ID: 1, From: "pt", To: "en"}, {ID: 2, From: "pt-BR", To: "en"},
		{ID: 3, From: "zh-Hant-TW", To: "fr"}, {ID: 4, From: "zh-Hans", To: "fr"},
	}
	for _, c := range []struct {
		direction
		id  uint32
		err error
	}{
		{direction{"pt", ""}, 1, nil},
		{direction{"pt-BR", "en-GB"}, 2, nil},
		{direction{"pt-PT", "en"}, 1, nil},
		{direction{"zh-TW", ""}, 3, nil},
		{direction{"zh", "fr"}, 0, ErrDirection},
		{direction{"", "en"}, 0, ErrDirection},
		{direction{"en", "pt"}, 0, ErrNoMemory},
	} {
		if got, err := c.choose(memories, langtag.Compatible); got.ID != c.id || !errors.Is(err, c.err) {
			t.Errorf("%s: got memory %d, %v", c.direction, got.ID, err)
		}
	}
}

func TestConcurrentCallsSeeTheirOwnWrites(t *testing.T) {
	s, err := Open(t.TempDir(), Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	memory, _ := s.Memory("de", "en")
	var group sync.WaitGroup
	for writer := range 4 {
		group.Go(func() {
			for i := range 20 {
				source := fmt.Sprintf("Satz %d von %d", i, writer)
				id, err := memory.Add(t.Context(), Example{Source: source, Target: "sentence"})
				matches, lookupErr := memory.Lookup(source, LookupOptions{MinScore: 100})
				if err := errors.Join(err, lookupErr); err != nil || len(matches) != 1 || matches[0].ID != id {
					t.Errorf("%s: got %v, %v", source, matches, err)
				}
			}
		})
	}
	group.Wait()
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := memory.Lookup("Satz", LookupOptions{}); err == nil {
		t.Error("a closed store answered")
	}
}
