package testenv

import (
	"embed"
	"os"
	"path/filepath"
	"testing"
)

//go:embed treebank/*.conllu
var treebanks embed.FS

// TreebankText returns 60 travel sentences as CoNLL-U: in "de" with STTS tags, or in "en" with
// Penn tags. They are model-written and model-labelled, and those of one language translate
// those of the other, in order.
func TreebankText(language string) []byte {
	content, _ := treebanks.ReadFile("treebank/" + language + ".conllu") // none for other languages
	return content
}

// Treebank returns the path of a file that holds [TreebankText].
func Treebank(t testing.TB, language string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), language+".conllu")
	if err := os.WriteFile(path, TreebankText(language), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
