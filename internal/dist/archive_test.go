package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"reflect"
	"strings"
	"testing"
)

// must returns a value that the test cannot go on without.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// unpack returns the files of an archive, and checks that none has the date of its making.
func unpack(t *testing.T, name string, archive []byte) (files []file) {
	t.Helper()
	add := func(name string, info fs.FileInfo, content io.Reader) {
		if info.ModTime().Year() != 2000 {
			t.Errorf("%s is dated %v", name, info.ModTime())
		}
		files = append(files, file{name, info.Mode(), must(io.ReadAll(content))})
	}
	if strings.HasSuffix(name, ".zip") {
		for _, entry := range must(zip.NewReader(bytes.NewReader(archive), int64(len(archive)))).File {
			add(entry.Name, entry.FileInfo(), must(entry.Open()))
		}
		return files
	}
	reader := tar.NewReader(must(gzip.NewReader(bytes.NewReader(archive))))
	for {
		header, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return files
		}
		add(must(header, err).Name, header.FileInfo(), reader)
	}
}

func TestEachPlatformGetsItsKindOfArchive(t *testing.T) {
	program, shared := []byte("a program"), []file{{"docs/page.md", plainMode, []byte("a page")}}
	for _, c := range []struct{ platform, folder, ending, program string }{
		{"darwin/arm64", "precedent-v1.2.0-darwin-arm64", ".tar.gz", "precedent"},
		{"windows/amd64", "precedent-v1.2.0-windows-amd64", ".zip", "precedent.exe"},
	} {
		name, archive, err := pack("v1.2.0", c.platform, program, shared)
		if err != nil || name != c.folder+c.ending {
			t.Fatalf("%s: got %s, %v", c.platform, name, err)
		}
		want := []file{{c.folder + "/" + c.program, 0o755, program}, {c.folder + "/docs/page.md", 0o644, []byte("a page")}}
		if got := unpack(t, name, archive); !reflect.DeepEqual(got, want) {
			t.Errorf("%s holds %v, want %v", name, got, want)
		}
		if _, again, _ := pack("v1.2.0", c.platform, program, shared); !bytes.Equal(again, archive) {
			t.Errorf("%s differs the second time", name)
		}
	}
}
