// Package testenv finds the public data that some tests and benchmarks need.
package testenv

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Data returns the path of a file under $PRECEDENT_DATA, and skips the test when
// that variable is not set.
func Data(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("PRECEDENT_DATA")
	if root == "" {
		t.Skip("needs the public data: set PRECEDENT_DATA to its folder")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}

// Lines returns the lines of a plain or gzipped file under $PRECEDENT_DATA.
func Lines(t testing.TB, name string) []string {
	t.Helper()
	file, err := os.Open(Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var r io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if r, err = gzip.NewReader(file); err != nil {
			t.Fatal(err)
		}
	}
	content, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(content), "\n"), "\n")
}
