package format

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestOutputAppearsOnCommit(t *testing.T) {
	for _, name := range []string{"out.txt", "out.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("old\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		holds := func(want string) {
			t.Helper()
			if got, err := ReadLines(path, Options{}); err != nil || !slices.Equal(got, []string{want}) {
				t.Fatalf("%s holds %q, %v; want %s", name, got, err, want)
			}
		}
		for _, commit := range []bool{false, true} {
			out, err := Create(path)
			if err != nil {
				t.Fatal(err)
			}
			fmt.Fprintln(out, "new")
			holds("old")
			if commit {
				if err := out.Commit(); err != nil {
					t.Fatal(err)
				}
			}
			if err := out.Close(); err != nil {
				t.Fatal(err)
			}
			if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
				t.Errorf("left behind: %v", entries)
			}
		}
		holds("new")
		if stored, _ := os.ReadFile(path); (string(stored) == "new\n") != (name == "out.txt") {
			t.Errorf("%s is stored as %q", name, stored)
		}
	}
}

func TestOutputKeepsLinks(t *testing.T) {
	target := writeFile(t, "old")
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	out, err := Create(link)
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	fmt.Fprint(out, "new")
	if err := out.Commit(); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(target); string(got) != "new" {
		t.Errorf("the linked file holds %q", got)
	}
}
