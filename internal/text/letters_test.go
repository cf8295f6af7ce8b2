package text

import "testing"

func TestIsLetters(t *testing.T) {
	for word, want := range map[string]bool{"größe": true, "हिन्दी": true, "": true, "mp3": false, "l'": false, "\xff": false} {
		if got := IsLetters(word); got != want {
			t.Errorf("%q: got %v", word, got)
		}
	}
}

func TestEnding(t *testing.T) {
	for word, want := range map[string]string{"größe": "öße", "an": "an", "": ""} {
		if got := Ending(word, 3); got != want {
			t.Errorf("%q ends in %q, want %q", word, got, want)
		}
	}
}
