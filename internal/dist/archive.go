package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"time"
)

// A file has nothing of the machine that it was read on: no owner, no date and no umask.
type file struct {
	name    string // with slashes
	mode    fs.FileMode
	content []byte
}

const (
	plainMode   = 0o644
	programMode = 0o755
)

// fileDate is that of every file. Zip has no dates before 1980.
func fileDate() time.Time { return time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC) }

func isWindows(platform string) bool { return strings.HasPrefix(platform, "windows/") }

func programName(platform string) string {
	if isWindows(platform) {
		return "precedent.exe"
	}
	return "precedent"
}

// pack returns an archive of the kind that the platform opens by itself. All that it holds
// lies in one folder of the archive's name.
func pack(version, platform string, program []byte, shared []file) (name string, archive []byte, err error) {
	folder := "precedent-" + version + "-" + strings.ReplaceAll(platform, "/", "-")
	files := append([]file{{programName(platform), programMode, program}}, shared...)
	for i := range files {
		files[i].name = folder + "/" + files[i].name
	}
	ending, write := ".tar.gz", writeTar
	if isWindows(platform) {
		ending, write = ".zip", writeZip
	}
	var packed bytes.Buffer
	err = write(&packed, files)
	return folder + ending, packed.Bytes(), err
}

func writeTar(w io.Writer, files []file) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		header := &tar.Header{Name: f.name, Mode: int64(f.mode), Size: int64(len(f.content)), ModTime: fileDate()}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(f.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: fileDate()}
		header.SetMode(f.mode)
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
