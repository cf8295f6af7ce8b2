package testenv

import (
	"embed"
	"os"
	"path/filepath"
	"testing"
)

//go:embed treebank/*.conllu
var treebanks embed.FS

// Treebank returns the path of a CoNLL-U file with 60 travel sentences in "de", with STTS
// tags, or in "en", with Penn tags. They are model-written and model-labelled, and sentence n
// of one translates sentence n of the other, some of them freely.
func Treebank(t testing.TB, language string) string {
	t.Helper()
	name := language + ".conllu"
	path := filepath.Join(t.TempDir(), name)
	content, err := treebanks.ReadFile("treebank/" + name)
	if err == nil {
		err = os.WriteFile(path, content, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}
