package testenv

import (
	_ "embed"
	"os"
	"path/filepath"
	"testing"
)

//go:embed dictionary.tsv
var dictionary []byte

// Dictionary returns the path of a small model-written dictionary from German to English,
// which has the words of the sample phrasebook.
func Dictionary(t testing.TB) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "phrasebook-words.tsv")
	if err := os.WriteFile(path, dictionary, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
