package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
)

// maxNesting is the most zip archives, workbooks included, that may lie one in another.
const maxNesting = 3

// An archive is an open zip file.
type archive struct {
	*zip.Reader
	name    string
	data    io.ReaderAt
	size    int64
	nesting nesting
}

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

// isZipFile reports whether the input is a zip archive that can be read in place.
func (in *input) isZipFile() bool {
	var head [4]byte
	if in.file == nil || in.size == 0 {
		return false
	}
	_, err := in.file.ReadAt(head[:], 0)
	return err == nil && isZip(head[:])
}

// withArchive opens a zip file. Its index is at its end, so a stream is first copied
// to a temporary file.
func withArchive(in *input, o Options, use func(*archive) error) error {
	a := &archive{name: in.name, data: in.file, size: in.size, nesting: o.nesting}
	if a.nesting.depth++; a.nesting.depth > maxNesting {
		return readError(in.name, 0, fmt.Errorf("%w, in more than %d archives", errPacking, maxNesting))
	}
	if !in.isZipFile() {
		spool, err := os.CreateTemp("", "precedent-*.zip")
		if err != nil {
			return &Error{File: in.name, Cause: err, Remedy: "set TMPDIR to a folder that can be written"}
		}
		defer os.Remove(spool.Name())
		defer spool.Close()
		if a.size, err = io.Copy(spool, in); err != nil {
			return readError(in.name, 0, err)
		}
		a.data = spool
	}
	var err error
	// No name is ever used as a path to write to, so none is insecure.
	if a.Reader, err = zip.NewReader(a.data, a.size); err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return readError(in.name, 0, errDamagedPacking)
	}
	if a.nesting.allowed == nil {
		a.nesting.allowed = newAllowance(a.size)
	}
	// Package zip holds each file to its stated size, so the sizes can be believed.
	for _, f := range a.File {
		if f.UncompressedSize64 > uint64(max(a.nesting.allowed.unpacked, 0)) {
			return readError(in.name, 0, errExpansion)
		}
		a.nesting.allowed.unpacked -= int64(f.UncompressedSize64)
	}
	return use(a)
}

func readZip(in *input, o Options, yield func(Record, error) bool) error {
	return withArchive(in, o, func(a *archive) error {
		if a.isWorkbook() {
			return readWorkbook(a, o, yield)
		}
		if a.has("[Content_Types].xml") || a.has("mimetype") {
			return &Error{File: a.name, Cause: noMembersError{errors.New("it is an office document other than xlsx")}, Remedy: "save its table as xlsx or CSV"}
		}
		var members []member
		for _, f := range a.File {
			name := path.Clean(strings.ToValidUTF8(strings.ReplaceAll(f.Name, `\`, "/"), "?"))
			if !f.FileInfo().IsDir() && !strings.HasPrefix(name, "__MACOSX/") {
				members = append(members, member{path: a.name + "/" + name, origin: name, size: int64(f.UncompressedSize64), open: a.opener(f)})
			}
		}
		slices.SortStableFunc(members, func(a, b member) int { return strings.Compare(a.path, b.path) })
		if o.nesting = a.nesting; o.Format == "zip" {
			o.Format = ""
		}
		return readMembers(a.name, members, o, yield)
	})
}

func (a *archive) has(name string) bool {
	return slices.ContainsFunc(a.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
}

func (a *archive) opener(f *zip.File) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) {
		const encrypted = 1
		r, err := f.Open()
		if f.Flags&encrypted != 0 || errors.Is(err, zip.ErrAlgorithm) {
			return nil, &Error{File: a.name, Cause: fmt.Errorf("%s is encrypted, or packed by an unusual method", f.Name), Remedy: "unpack the archive, and import the folder"}
		} else if err != nil {
			return nil, readError(a.name, 0, errDamagedPacking)
		}
		return struct {
			io.Reader
			io.Closer
		}{unpackedReader{r, &allowance{unpacked: int64(f.UncompressedSize64)}}, r}, nil
	}
}
