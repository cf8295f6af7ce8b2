package format

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/precedent-mt/precedent/internal/format/po"
)

// A member is a file in a folder or an archive.
type member struct {
	path   string // what messages call it
	origin string // its path within the whole
	size   int64
	open   func() (io.ReadCloser, error)
}

func readFolder(folder string, o Options, yield func(Record, error) bool) error {
	members, err := listFolder(folder, "", map[string]bool{})
	if err != nil {
		return err
	}
	if absolute, err := filepath.Abs(folder); err == nil && o.From+o.To == "" {
		o.To = po.PathLanguage(filepath.Join(absolute, "x.mo"))
		if _, err := os.Stat(filepath.Join(folder, "LC_MESSAGES")); err == nil {
			o.To = po.Tag(filepath.Base(absolute))
		}
	}
	return readMembers(folder, members, o, yield)
}

// listFolder returns the files in and below a folder by their names' order, without the
// hidden ones. It follows links, and enters each folder once however it is reached.
func listFolder(folder, within string, entered map[string]bool) ([]member, error) {
	resolved, err := filepath.Abs(folder)
	if err == nil {
		resolved, err = filepath.EvalSymlinks(resolved)
	}
	if err == nil && entered[resolved] {
		return nil, nil
	}
	entered[resolved] = true
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fileError(folder, err)
	}
	var members []member
	for _, entry := range entries {
		path, origin := filepath.Join(folder, entry.Name()), within+strings.ToValidUTF8(entry.Name(), "?")
		info, err := os.Stat(path)
		switch {
		case strings.HasPrefix(entry.Name(), "."), err != nil && entry.Type()&fs.ModeSymlink != 0:
		case err != nil:
			return nil, fileError(path, err)
		case info.IsDir():
			below, err := listFolder(path, origin+"/", entered)
			if err != nil {
				return nil, err
			}
			members = append(members, below...)
		case info.Mode().IsRegular():
			members = append(members, member{path, origin, info.Size(), func() (io.ReadCloser, error) { return openInput(path) }})
		}
	}
	return members, nil
}
