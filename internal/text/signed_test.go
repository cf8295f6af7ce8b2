package text

import (
	"slices"
	"strings"
	"testing"
)

func TestGlossesAreWordsAsWritten(t *testing.T) {
	const glosses = "__ON__ loc-NORD S+H running␣hare|Brows=f|Mouth=Ao"
	for _, language := range []string{"gsg", "sgn-DE"} {
		tokenizer := NewTokenizer(language, false)
		s := tokenizer.Split(glosses)
		if got := tokenizer.TargetKeys(s); !slices.Equal(got, strings.Fields(glosses)) || !slices.Equal(got, tokenizer.SourceKeys(s)) {
			t.Errorf("%s: got %q", language, got)
		}
		if got := tokenizer.Recase("loc-NORD", Title); got != "loc-NORD" {
			t.Errorf("%s: got %q", language, got)
		}
	}
}
