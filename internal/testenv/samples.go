package testenv

import (
	"embed"
	"os"
	"path/filepath"
	"testing"
)

//go:embed dictionary.tsv
var dictionary []byte

//go:embed treebank/*.conllu
var treebanks embed.FS

// Dictionary returns the path of a small model-written dictionary from German to English,
// which has the words of the sample phrasebook.
func Dictionary(t testing.TB) string {
	t.Helper()
	return File(t, "phrasebook-words.tsv", dictionary)
}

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
	return File(t, language+".conllu", TreebankText(language))
}

// File writes a file in a new folder that lasts as long as the test, and returns its path.
func File(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
