// Package testenv has what the tests of many packages need: the public data, small samples
// that stand in for it, how thorough to be, and a way to wait.
package testenv

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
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

// Count returns how many trials a test makes: a quick share, or all if PRECEDENT_THOROUGH is set.
func Count(quick, thorough int) int {
	if os.Getenv("PRECEDENT_THOROUGH") != "" {
		return thorough
	}
	return quick
}

// Eventually fails unless a condition comes to hold. It is patient enough for a busy machine.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for this: %s", what)
		}
	}
}
