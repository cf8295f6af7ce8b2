package langtag

import (
	"slices"
	"strings"
	"testing"
)

func TestBestIgnoresOrder(t *testing.T) {
	for _, c := range [][3]string{
		{"de", "de-AT DE de-DE", "DE"}, {"de", "de-AT de_de fr", "de_de"}, {"de", "de-CH de-AT", "de-AT"},
		{"pt-BR", "pt-PT pt", "pt"}, {"pt-BR", "pt-PT es", ""}, {"da", "DA-01 sv", "DA-01"}, {"zh-TW", "zh-Hans-CN zh-Hant-TW", "zh-Hant-TW"},
	} {
		tags := strings.Fields(c[1])
		for range 2 {
			if i := Best(c[0], tags, -1); i != slices.Index(tags, c[2]) {
				t.Errorf("%s among %v: got index %d, want %q", c[0], tags, i, c[2])
			}
			slices.Reverse(tags)
		}
	}
}

func TestEndlessTags(t *testing.T) {
	tag := "de-x" + strings.Repeat("-a", 1<<20)
	if _, err := Parse(tag); err == nil || len(err.Error()) > MaxLength {
		t.Errorf("got %.300v", err)
	}
	if normal := Normal(tag); len(normal) > MaxLength {
		t.Errorf("the normal form has %d bytes", len(normal))
	}
}

func TestPrimary(t *testing.T) {
	for tag, want := range map[string]string{"": "", "de": "de", "zh-Hant-TW": "zh", "PT_br": "pt"} {
		if got := Primary(tag); got != want {
			t.Errorf("%q: got %q, want %q", tag, got, want)
		}
	}
}
