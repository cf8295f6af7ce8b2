package kv

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The footer claims a version without a checksum, and its first number never ends.
func TestTableWithAnUncheckedFooterIsDamaged(t *testing.T) {
	dir := t.TempDir()
	withLog(t, dir)
	paths, err := filepath.Glob(filepath.Join(dir, "*", "*"+tableSuffix))
	check(t, err)
	entries := 0
	for _, path := range paths {
		table, err := os.ReadFile(path)
		check(t, err)
		footer := "\x01" + strings.Repeat("\xff", 40) + "\x05\x00\x00\x00🪳🪳"
		copy(table[len(table)-len(footer):], footer)
		check(t, os.WriteFile(path, table, 0o600))
		for range tableEntries(t.Context(), table) {
			entries++
		}
	}
	if entries == 0 {
		t.Error("nothing was salvaged")
	}
	if _, err := Open(dir, Options{}); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
