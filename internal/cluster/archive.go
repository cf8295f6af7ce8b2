package cluster

import (
	"archive/tar"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A Folder is what all shards of some work need. Workers fetch it once.
type Folder struct {
	Path string
	// Name stands for its content: folders of one name must give the same results.
	Name string
}

// object returns the name that the folder has in a job's object store.
func (f Folder) object() string { return "folder-" + f.Name }

// HashFolder returns a folder that is named by the hash of its files.
func HashFolder(path string) (Folder, error) {
	hash := sha256.New()
	err := pack(hash, path)
	return Folder{path, nameOf(hash.Sum(nil))}, err
}

// pack writes the files under a directory as a tar archive, with no dates or owners.
func pack(w io.Writer, dir string) error {
	archive, files := tar.NewWriter(w), os.DirFS(dir)
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		file, err := files.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		info, err := file.Stat()
		if err != nil {
			return err
		}
		if err := archive.WriteHeader(&tar.Header{Name: name, Size: info.Size(), Mode: 0o600}); err != nil {
			return err
		}
		_, err = io.Copy(archive, file)
		return err
	})
	if err != nil {
		return err
	}
	return archive.Close()
}

// unpack writes an archive's files into a directory, and nowhere else.
func unpack(r io.Reader, dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	for archive := tar.NewReader(r); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		name, err := filepath.Localize(header.Name)
		if err != nil || header.Typeflag != tar.TypeReg {
			return fmt.Errorf("the archive holds %q, which is not a plain file inside it", header.Name)
		}
		if err := root.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			return err
		}
		file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return err
		}
		_, err = io.Copy(file, archive)
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
	}
}

// pipe has one function read what another writes. Both have returned when it does.
func pipe(write func(io.Writer) error, read func(io.Reader) error) error {
	r, w := io.Pipe()
	written := make(chan struct{})
	go func() {
		defer close(written)
		w.CloseWithError(write(w))
	}()
	err := read(r)
	r.CloseWithError(err)
	<-written
	return err
}
