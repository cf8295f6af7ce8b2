// Package document takes the text out of a file that is to be translated, and puts
// the translations back. A reader keeps the bytes that it read and notes where each
// segment lies in them; writing replaces only the segments that have a translation,
// so all else stays as it was without the reader having to understand it.
//
// Inline markup reaches the engines as neutral tags, <g1>...</g1> for a pair and <x2/>
// for a lone code, so that one sentence matches across formats.
package document

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// maxSize bounds a document, in bytes, since it is held in memory whole.
const maxSize = 256 << 20

// A Segment is a text that is translated as one.
type Segment struct {
	Text    string
	Context string // the key of its place, where the format has keys
	Done    bool   // has a human translation, or is not to be translated: left alone
}

// A Result is the translation of a segment.
type Result struct {
	Text      string // "" leaves the segment as it was
	Exact     bool   // a human translation from the memory
	InContext bool   // and one with the segment's context
	Score     int    // of the best match, 0..100
	Engine    string
}

// A Document is a file that has been read.
type Document interface {
	// Languages returns the languages as the file declares them, or "".
	Languages() (from, to string)
	Segments() []Segment
	// Write takes one result per segment. With all results empty it gives the very
	// bytes that were read, encoding and line ends included.
	Write(w io.Writer, results []Result) error
	// Accepts reports whether a translation of a segment can be written. If not, Write
	// leaves the segment as it was.
	Accepts(segment int, translation string) bool
}

// Options are the settings of [Format.Read].
type Options struct {
	Name     string // what messages call the document
	Encoding string // "" to detect it
	From, To string
	// Sentences cuts running text; the parts add up to the whole. If nil, nothing is cut.
	Sentences func(text string) []string
}

// A Format is a kind of document.
type Format struct {
	Name       string
	Extensions []string // in lower case, with the dot
	parse      func(data []byte, o Options) (Document, error)
}

func formats() []Format {
	return []Format{
		{"text", nil, readText},
		{"lines", nil, readLines},
		{"html", []string{".html", ".htm", ".xhtml"}, readHTML},
		{"markdown", []string{".md", ".markdown"}, readMarkdown},
		{"json", []string{".json", ".arb"}, readJSON},
		{"xliff", []string{".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"}, readXLIFF},
		{"po", []string{".po", ".pot"}, readPO},
		{"srt", []string{".srt"}, readSRT},
	}
}

// Names lists the formats.
func Names() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.Name)
	}
	return names
}

// Find returns the format of a name.
func Find(name string) (Format, error) {
	for _, f := range formats() {
		if strings.EqualFold(f.Name, name) || slices.Contains(f.Extensions, "."+strings.ToLower(name)) {
			return f, nil
		}
	}
	return Format{}, fmt.Errorf("there is no document format %q; choose one of %s", name, strings.Join(Names(), ", "))
}

// ForFile returns the format that a file's extension stands for.
func ForFile(name string) (Format, bool) {
	for _, f := range formats() {
		if slices.Contains(f.Extensions, strings.ToLower(filepath.Ext(name))) {
			return f, true
		}
	}
	return Format{}, false
}

// Load reads the bytes of a document, up to maxSize.
func Load(r io.Reader, name string) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if len(data) > maxSize {
		return nil, fmt.Errorf("%s: a document may have at most %d MB; cut it into parts", name, maxSize>>20)
	}
	return data, err
}

// Read parses a document. It keeps data, and does not change it.
func (f Format) Read(data []byte, o Options) (Document, error) {
	if o.Name == "" {
		o.Name = "the document"
	}
	return f.parse(data, o)
}

func (o Options) checkResults(results []Result, segments int) error {
	if len(results) != segments {
		return fmt.Errorf("%s has %d segments, but there are %d results", o.Name, segments, len(results))
	}
	return nil
}

// write writes the text of a document in the charset that it was read in.
func (o Options) write(w io.Writer, charset format.Charset, text string) error {
	data, err := charset.Encode(text)
	if err != nil {
		return fmt.Errorf("%s: %w", o.Name, err)
	}
	_, err = w.Write(data)
	return err
}
