package precedent_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// layerOf returns a package's height. It may import only its own layer and those below.
func layerOf(path string) int {
	layers := [][]string{
		{"store"},
		{"index", "internal/penalty", "internal/thesaurus/stored"},
		{"retrieve", "analogy", "phrase"},
		{"internal/model"},
		{"internal/engine"},
		{"internal/train", "internal/compare"},
		{"internal/check"},
		{"."},
		{"internal/server"},
		{"cmd", "bench"},
	}
	for height, layer := range layers {
		for _, folder := range layer {
			if path == folder || strings.HasPrefix(path, folder+"/") {
				return height + 1
			}
		}
	}
	return 0 // the leaves, which know nothing of a store
}

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/precedent-mt/precedent"
	checked := 0
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata") {
			return filepath.SkipDir
		}
		found, _ := build.ImportDir(path, 0) // a folder with no Go files has no imports
		for _, name := range found.Imports {
			if rest, ours := strings.CutPrefix(name, module); ours {
				if checked++; layerOf(filepath.ToSlash(filepath.Clean("./"+rest))) > layerOf(filepath.ToSlash(path)) {
					t.Errorf("%s imports %s, which lies above it", path, name)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Errorf("checked %d imports: %v", checked, err)
	}
}
