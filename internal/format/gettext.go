package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format/po"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// maxMO bounds an MO file, which is held in memory since its tables point anywhere.
const maxMO = 256 << 20

func isPO(head []byte) bool {
	return regexp.MustCompile(`\A(?:\s*#[^\r\n]*[\r\n])*\s*(?:msgid|msgctxt) +"`).Match(head)
}

func readPO(in *input, o Options, yield func(Record, error) bool) error {
	r := buffer(in.Reader)
	head, _ := r.Peek(bufferSize)
	text := &input{Reader: r, name: in.name}
	encoding := cmp.Or(o.Encoding, trusted(po.Charset(head), head))
	lines := func(yield func(string, error) bool) { yieldLines(text, Options{Encoding: encoding}, yield) }
	return readCatalog(po.Entries(lines), in.name, o, yield)
}

// CatalogError gives a fault in the syntax of a PO file its name and a remedy.
func CatalogError(name string, err error) error {
	if syntax, ok := errors.AsType[*po.SyntaxError](err); ok {
		return &Error{File: name, Line: syntax.Line, Cause: syntax.Cause, Remedy: "correct the entry, and check the file with msgfmt"}
	}
	return err
}

func readMO(in *input, o Options, yield func(Record, error) bool) error {
	data, err := io.ReadAll(io.LimitReader(in, maxMO+1))
	if err == nil && len(data) > maxMO {
		err = fmt.Errorf("it is larger than %d MiB", maxMO>>20)
	}
	if err != nil {
		return readError(in.name, 0, err)
	}
	return readCatalog(moEntries(data, in.name, o.Encoding), in.name, o, yield)
}

func moEntries(data []byte, name, encoding string) iter.Seq2[*po.Entry, error] {
	return func(yield func(*po.Entry, error) bool) {
		number := 0
		for m, err := range po.Messages(data) {
			if err != nil {
				yield(nil, &Error{File: name, Cause: err, Remedy: "import the PO file that it was made from"})
				return
			}
			if number++; m.Key == "" {
				encoding = cmp.Or(encoding, po.Charset([]byte(m.Translations)))
			}
			if err := decodeTexts(encoding, &m.Key, &m.Translations); err != nil {
				yield(nil, readError(name, 0, fmt.Errorf("message %d: %w", number, err)))
				return
			}
			e := m.Entry()
			if e.Lines.Key = number; !yield(e, nil) {
				return
			}
		}
	}
}

// decodeTexts brings texts to UTF-8. They may hold zero bytes.
func decodeTexts(encoding string, texts ...*string) error {
	var checker lineReader
	for _, text := range texts {
		if plain := plainName(encoding); plain != "" && plain != "utf8" {
			e := legacyEncoding(encoding, plain)
			if e == nil {
				return fmt.Errorf("%w %q", errUnknownEncoding, encoding)
			}
			*text, _ = e.NewDecoder().String(*text) // what is bad becomes U+FFFD
			checker.legacy = encoding
		}
		if err := checker.check([]byte(strings.ReplaceAll(*text, "\x00", " "))); err != nil {
			return err
		}
	}
	return nil
}

func readCatalog(entries iter.Seq2[*po.Entry, error], name string, o Options, yield func(Record, error) bool) error {
	filter := pairFilter{wanted: o}
	common := catalogRecord("", name, o)
	for e, err := range entries {
		if err != nil {
			return CatalogError(name, err)
		}
		if e.IsHeader() {
			common = catalogRecord(po.Header(e.Translations[0]), name, o)
			continue
		}
		r := describeEntry(e, common)
		if r.Skip != "" {
			// It is no example, but whoever sets it aside wants to see it.
			if r.Source, r.Context = e.Form(0); len(e.Translations) > 0 {
				r.Target = e.Translations[0]
			}
			if turned := filter.apply(r); turned.Skip == r.Skip {
				r = turned
			}
			if !yield(r, nil) {
				return nil
			}
			continue
		}
		for form, target := range e.Translations {
			r.Target = target
			r.Source, r.Context = e.Form(form)
			kept := filter.apply(r)
			if kept.Skip == otherLanguages {
				return filter.err(name)
			}
			if !yield(kept, nil) {
				return nil
			}
		}
	}
	return nil
}

// catalogRecord returns what all entries of a catalog have in common.
func catalogRecord(h po.Header, name string, o Options) Record {
	var r Record
	r.From, r.To = h.Languages()
	if absolute, err := filepath.Abs(name); err == nil {
		// A folder "de" gathers catalogs that call themselves de and de_DE.
		if folder := po.PathLanguage(absolute); r.To == "" || folder != "" && langtag.Covers(langtag.Normal(folder), langtag.Normal(r.To)) {
			r.To = folder
		}
	}
	if r.From == "" {
		// Asked to translate from the catalog's own language, it is read backwards.
		backwards := langtag.Best(o.From, []string{r.To}, -1) == 0 && langtag.Best(o.To, []string{r.To}, -1) < 0 && langtag.Primary(o.From) != "en"
		if r.From = cmp.Or(o.From, "en"); backwards {
			r.From = cmp.Or(o.To, "en")
		}
	}
	r.Date = parseTime(h.Get("PO-Revision-Date"), "2006-01-02 15:04-0700", "2006-01-02 15:04:05-0700", "2006-01-02 15:04-07:00")
	if translator := h.Get("Last-Translator"); !strings.HasPrefix(translator, "FULL NAME") && translator != unknownTranslator {
		r.ChangedBy = translator
	}
	return r
}

// The names of the properties that keep an entry's comments.
const (
	extractedProperty = "x-po-comment"
	referenceProperty = "x-po-reference"
	flagsProperty     = "x-po-flags"
)

// describeEntry adds an entry's comments to r, or the reason to skip it. It undoes what
// the writer did to please msgfmt.
func describeEntry(e *po.Entry, r Record) Record {
	r.Line = cmp.Or(e.Lines.Key, e.Lines.First)
	switch {
	case e.Obsolete:
		r.Skip = "obsolete"
	case e.Untranslated():
		r.Skip = "untranslated"
	case e.Fuzzy() && !slices.Contains(e.Extracted, lineEndsComment):
		r.Skip = "fuzzy"
	}
	e.Context, _, _ = po.CutMark(e.Context, alternativeMark)
	r.Notes = e.Comments
	keep := func(name string, values ...string) {
		for _, value := range values {
			if value != "" && value != lineEndsComment {
				r.Properties = append(r.Properties, Property{name, value})
			}
		}
	}
	keep(extractedProperty, e.Extracted...)
	keep(referenceProperty, e.References...)
	keep(flagsProperty, strings.Join(slices.DeleteFunc(e.Flags, func(flag string) bool { return flag == "fuzzy" }), ", "))
	return r
}
