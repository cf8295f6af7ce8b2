package format

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format/po"
)

// A Format is one kind of file that holds pairs.
type Format struct {
	Name       string
	Extensions []string // in lower case, with the dot
	// Detect, if set, reports whether a file that starts so is surely of this format.
	// The head is a few KiB, unpacked, without a byte-order mark, and in UTF-8 if the
	// file is in UTF-16.
	Detect func(head []byte) bool
	// Read, if set, streams unpacked bytes, which errors call by the given name.
	// Progress is seen to by the caller.
	Read func(r io.Reader, name string, o Options) iter.Seq2[Record, error]
	// NewWriter, if set, starts a file of pairs in the given languages.
	NewWriter func(w io.Writer, from, to string) Writer
}

// A Writer streams records into a file. Close ends the file, and leaves open the
// io.Writer beneath.
type Writer interface {
	Write(Record) error
	Close() error
}

// formats returns the table of formats, in the order in which they are detected.
func formats() []Format {
	return []Format{
		{Name: "tmx", Extensions: []string{".tmx"}, Detect: hasRoot("tmx"), Read: stream(readTMX), NewWriter: newTMXWriter},
		{Name: "xliff", Extensions: []string{".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"}, Detect: hasRoot("xliff"), Read: stream(readXLIFF), NewWriter: newXLIFFWriter},
		{Name: "xliff2", Read: stream(readXLIFF), NewWriter: newXLIFF2Writer},
		{Name: "eaf", Extensions: []string{".eaf"}, Detect: hasRoot(elanRoot), Read: stream(readELAN), NewWriter: newELANWriter},
		{Name: "po", Extensions: []string{".po", ".pot"}, Detect: isPO, Read: stream(readPO), NewWriter: newPOWriter},
		{Name: "mo", Extensions: []string{".mo", ".gmo"}, Detect: po.IsCompiled, Read: stream(readMO)},
		{Name: "wordfast", Detect: isWordfast, Read: stream(readWordfast)},
		{Name: "jsonl", Extensions: []string{".jsonl", ".ndjson"}, Detect: isJSONLines, Read: stream(readJSONLines), NewWriter: newJSONWriter},
		{Name: "csv", Extensions: []string{".csv"}, Read: stream(readCSV), NewWriter: newCSVWriter},
		{Name: "tsv", Extensions: []string{".tsv", ".tab"}, Read: stream(readTSV), NewWriter: newTSVWriter},
		{Name: "xlsx", Extensions: []string{".xlsx", ".xlsm"}, Read: stream(readXLSX), NewWriter: newXLSXWriter},
		{Name: "zip", Extensions: []string{".zip"}, Detect: isZip, Read: stream(readZip)},
	}
}

// fallback is the format of a file that neither its content nor its name gives away.
const fallback = "tsv"

// stream makes a Format's Read of a function that yields records and returns an error.
// It holds the records to the file's allowance.
func stream(read func(in *input, o Options, yield func(Record, error) bool) error) func(io.Reader, string, Options) iter.Seq2[Record, error] {
	return func(r io.Reader, name string, o Options) iter.Seq2[Record, error] {
		return func(yield func(Record, error) bool) {
			o := o // each reading has an allowance of its own
			in := &input{Reader: o.nesting.allow(r), name: name}
			var excess error
			err := read(in, o, func(record Record, _ error) bool {
				if err := o.nesting.allowed.spendOnText(record.size()); err != nil {
					excess = readError(name, record.Line, err)
					return false
				}
				return yield(record, nil)
			})
			if err = cmp.Or(excess, err); err != nil {
				yield(Record{}, err)
			}
		}
	}
}

// Named returns the format that has the given name or extension.
func Named(name string) (Format, bool) {
	name = strings.TrimPrefix(strings.ToLower(name), ".")
	for _, f := range formats() {
		if f.Name == name || slices.Contains(f.Extensions, "."+name) {
			return f, true
		}
	}
	return Format{}, false
}

// ForPath returns the format that a file's extension names, behind any of compression.
func ForPath(path string) (Format, bool) { return Named(extension(path)) }

// Names lists the formats that can be read, or those that can be written.
func Names(written bool) string {
	var names []string
	for _, f := range formats() {
		if written && f.NewWriter != nil || !written && f.Read != nil {
			names = append(names, f.Name)
		}
	}
	return strings.Join(names, ", ")
}

// Read yields the records of a file in any format, of a folder, or of standard input for "-".
func Read(path string, o Options) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		if err := readPath(path, o, yield); err != nil {
			yield(Record{}, err)
		}
	}
}

func readPath(path string, o Options, yield func(Record, error) bool) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() && path != "-" {
		return readFolder(path, o, yield)
	}
	in, err := openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	if in.isZipFile() {
		return readZip(in, o, yield)
	}
	watch(o.Progress, in)
	ReadFrom(in, in.name, o)(yield)
	return nil
}

// ReadFrom is [Read] for a reader that has the given name. It reports no progress.
func ReadFrom(r io.Reader, name string, o Options) iter.Seq2[Record, error] {
	o.Progress = nil
	return func(yield func(Record, error) bool) {
		o := o // each reading has an allowance of its own
		unpacked, err := decompress(buffer(r), &o.nesting)
		if err != nil {
			yield(Record{}, readError(name, 0, err))
			return
		}
		f, found := Named(o.Format)
		if o.Format == "" {
			if f, found = Detect(unpacked, name); !found {
				f, found = Named(fallback)
			}
		}
		if !found || f.Read == nil {
			yield(Record{}, &Error{File: name, Cause: fmt.Errorf("the format %q cannot be read", o.Format), Remedy: "give --format one of " + Names(false)})
			return
		}
		f.Read(unpacked, name, o)(yield)
	}
}

// headSize leaves room for a licence in a comment before the first telling line.
const headSize = 16 << 10

// Detect returns the format of unpacked bytes, without consuming them. Content is
// trusted before the name.
func Detect(r *bufio.Reader, name string) (Format, bool) {
	head, _ := r.Peek(headSize) // an error is left for the reader to find
	if text, _, err := decode(buffer(bytes.NewReader(head)), ""); err == nil {
		if decoded, _ := io.ReadAll(text); len(decoded) > 0 {
			decoded = bytes.TrimPrefix(decoded, []byte(byteOrderMark))
			for _, f := range formats() {
				// A binary format can pass for UTF-16, so it gets to see the bytes too.
				if f.Detect != nil && (f.Detect(decoded) || f.Detect(head)) {
					return f, true
				}
			}
		}
	}
	f, found := ForPath(name)
	return f, found && f.Read != nil
}
