// Package format reads and writes the files that users bring. It is the one place
// that deals with compression, encodings and line ends.
//
// A reader is a sequence that opens its file only when ranged over, and stops after the
// first error. It streams in bounded memory, unless the format's parts point at each
// other: MO, ELAN, TBX and dictd files and workbooks are held whole. What a file marks
// (gzip, a byte-order mark) is detected; what it leaves open (a legacy code page) is
// never guessed, but is an error that names the option to settle it.
//
// Each format of pairs has a file of its own, with a function that yields [Record]
// values, and a row in the table in formats.go. Glossaries, dictionaries, thesauri and
// Moses' models have readers of their own: [Terms], [OpenDictionary], [OpenThesaurus]
// and [MosesTable].
package format

import (
	"fmt"
	"regexp"
	"time"
)

// Options say how to read a file. The zero value suits UTF-8 and UTF-16.
type Options struct {
	// Encoding is the IANA or WHATWG name of the encoding of a file without a
	// byte-order mark.
	Encoding string
	// Format names the format, in place of detection.
	Format string
	// Columns chooses the columns of a table by heading, letter or number: "B,C" for a
	// source and a target, or any fields as in "source=English,target=German,note=D".
	// In an ELAN file it names the tiers, as in "English,Gloss+Mouth+Brows".
	Columns string
	// From and To are the languages wanted from a file that names its languages.
	From, To string
	// Progress, if set, is called with the bytes read so far and in all, as stored.
	// The total is 0 when it is not known, as for a pipe.
	Progress func(read, total int64)

	nesting nesting
}

// A Record is a text and its translation. Fields that the file lacks are zero.
type Record struct {
	Source, Target            string
	From, To                  string // the languages, as the file names them
	Origin, Document, Context string
	Date                      time.Time // of the last change
	Line                      int       // where it starts, counted from 1
	// Position is its place in its document, if the file states one apart from Line.
	Position int
	Weight   float32
	// Skip, if set, is why this unit of the file is no example, in a few words such as
	// "needs review". The import counts it under that reason.
	Skip string

	CreatedBy, ChangedBy     string
	Created                  time.Time
	Notes                    []string
	Properties               []Property
	SourceCodes, TargetCodes []Code // in text order
}

// size returns about how many bytes it takes to store the record.
func (r *Record) size() int {
	size := len(r.Source) + len(r.Target) + len(r.Origin) + len(r.Document) + len(r.Context) + len(r.CreatedBy) + len(r.ChangedBy)
	for _, note := range r.Notes {
		size += 1 + len(note)
	}
	for _, p := range r.Properties {
		size += 1 + len(p.Name) + len(p.Value)
	}
	for _, codes := range [...][]Code{r.SourceCodes, r.TargetCodes} {
		for i := range codes {
			size += len(codes[i].Data) + len(codes[i].Markup)
		}
	}
	return size
}

// A Property is a named value. A name may occur more than once.
type Property struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Code is what a neutral tag in a text stands for. Tags are numbered in the source's
// order, so that a sentence is the same text whatever format it came in.
type Code struct {
	Tag  string `json:"tag"`           // as in the text: <g1> and </g1> for a pair, <x2/> for a lone code
	Data string `json:"data,omitzero"` // the markup of the original document, such as <b>, if known
	Type string `json:"type,omitzero"` // its kind, such as "bold", if known
	// Markup is the code as it was spelled in a file of the given Format.
	Markup string `json:"markup,omitzero"`
	Format string `json:"format,omitzero"`
}

// An Error says what is wrong with a file, and what to do about it.
type Error struct {
	File   string
	Line   int // 0 if it concerns the whole file
	Cause  error
	Remedy string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place = fmt.Sprintf("%s, line %d", e.File, e.Line)
	}
	if e.Remedy == "" {
		return fmt.Sprintf("%s: %v", place, e.Cause)
	}
	return fmt.Sprintf("%s: %v; %s", place, e.Cause, e.Remedy)
}

func (e *Error) Unwrap() error { return e.Cause }

// NeutralTag matches what stands for an inline code in a text: <g1>, </g1> or <x2/>.
var NeutralTag = regexp.MustCompile(`</?g\d+>|<x\d+/>`)
