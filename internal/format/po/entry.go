// Package po knows the syntax of gettext's catalogs: entries, strings, the header and
// plural forms. It works on decoded lines and says where each part of an entry stands,
// so that both the importer and the in-place editor of a document are built on it.
package po

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxEntry is the most bytes in an entry, its comments included.
	maxEntry = 16 << 20
	// maxForms is the most plural forms in an entry. No language has more than six.
	maxForms = 32
)

// An Entry is one message. Of an obsolete one only the comments are read.
type Entry struct {
	Context, ID, Plural   string
	HasContext, HasPlural bool
	// Translations has one text, or one for each plural form.
	Translations []string
	// Comments are the translator's, Extracted ones the programmer's.
	Comments, Extracted, References, Flags []string
	Obsolete                               bool
	Lines                                  Lines
}

// Lines say where the parts of an entry start, counted from 1.
type Lines struct {
	First        int
	Flags        int // the last line of flags, or 0
	Key          int // the previous text (#|), or else msgctxt or msgid
	Translations []int
	Last         int
}

// IsHeader reports whether the entry describes the catalog.
func (e *Entry) IsHeader() bool { return e.ID == "" && !e.HasContext && !e.Obsolete }

// Fuzzy reports whether the translation is marked as needing review.
func (e *Entry) Fuzzy() bool { return slices.Contains(e.Flags, "fuzzy") }

// Untranslated reports whether no form has any text.
func (e *Entry) Untranslated() bool {
	return !slices.ContainsFunc(e.Translations, func(text string) bool { return text != "" })
}

// A SyntaxError is a fault in the text of a catalog.
type SyntaxError struct {
	Line  int
	Cause error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

// Entries yields the entries in lines, which have no line ends. It stops after the
// first error, which is that of lines or a [SyntaxError].
func Entries(lines iter.Seq2[string, error]) iter.Seq2[*Entry, error] {
	return func(yield func(*Entry, error) bool) {
		p := parser{entry: &Entry{}}
		for line, err := range lines {
			var finished *Entry
			if p.line++; err == nil {
				finished, err = p.feed(strings.TrimSpace(line))
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if finished != nil && !yield(finished, nil) {
				return
			}
		}
		if p.part != comments {
			yield(p.finish())
		}
	}
}

// A part is how far into an entry the parser is.
type part int

const (
	comments part = iota
	context
	singular
	plural
	translation
	obsolete
)

type parser struct {
	entry *Entry
	part  part
	text  []byte // of the current part
	line  int
	size  int
}

func (p *parser) fault(cause error) error { return &SyntaxError{p.line, cause} }

// feed takes a line, and returns the entry before it if the line starts another.
func (p *parser) feed(line string) (finished *Entry, err error) {
	if line == "" {
		return nil, nil
	}
	if p.part >= translation && line[0] != '"' && !strings.HasPrefix(line, "msgstr") {
		if finished, err = p.finish(); err != nil {
			return nil, err
		}
	}
	if p.size += len(line); p.size > maxEntry {
		return nil, p.fault(fmt.Errorf("the entry is longer than %d MiB", maxEntry>>20))
	}
	if p.entry.Lines.First == 0 {
		p.entry.Lines.First = p.line
	}
	if line[0] == '#' {
		p.comment(line[1:])
		return finished, nil
	}
	p.entry.Lines.Last = p.line
	keyword, _, quoted := strings.Cut(line, `"`)
	if err = p.start(strings.TrimSpace(keyword)); err == nil && quoted {
		p.text, err = appendUnquoted(p.text, line[len(keyword):])
	}
	if err != nil {
		return nil, p.fault(err)
	}
	return finished, nil
}

func (p *parser) comment(line string) {
	e := p.entry
	if line == "" {
		return
	}
	switch text := strings.TrimSpace(line[1:]); line[0] {
	case '.':
		e.Extracted = append(e.Extracted, text)
	case ':':
		e.References = append(e.References, text)
	case ',':
		e.Lines.Flags = p.line
		e.Flags = append(e.Flags, strings.Fields(strings.ReplaceAll(text, ",", " "))...)
	case '|':
		p.markKey()
	case '~':
		switch {
		case p.part != comments:
		case strings.HasPrefix(text, "msgid") && !strings.HasPrefix(text, "msgid_plural"):
			e.Obsolete, p.part = true, obsolete
		default: // the rest of an obsolete entry is no part of the next one
			p.entry, p.size = &Entry{}, 0
		}
	default:
		e.Comments = append(e.Comments, strings.TrimSpace(line))
	}
}

func (p *parser) markKey() {
	if p.entry.Lines.Key == 0 {
		p.entry.Lines.Key = p.line
	}
}

// start moves on to the part that a keyword opens. No keyword continues the current one.
func (p *parser) start(keyword string) error {
	e := p.entry
	form, indexed := formIndex(keyword)
	inPlurals := p.part == plural || p.part == translation && e.HasPlural
	var next part
	switch {
	case keyword == "" && p.part != comments && p.part != obsolete:
		return nil
	case keyword == "msgctxt" && p.part == comments:
		next, e.HasContext = context, true
	case keyword == "msgid" && p.part <= context:
		next = singular
	case keyword == "msgid_plural" && p.part == singular:
		next, e.HasPlural = plural, true
	case keyword == "msgstr" && p.part == singular, indexed && inPlurals && form == len(e.Lines.Translations):
		if form >= maxForms {
			return fmt.Errorf("the entry has more than %d plural forms", maxForms)
		}
		next, e.Lines.Translations = translation, append(e.Lines.Translations, p.line)
	default:
		return fmt.Errorf("%s was expected", p.expected())
	}
	p.markKey()
	err := p.keep()
	p.part = next
	return err
}

func formIndex(keyword string) (int, bool) {
	rest, opened := strings.CutPrefix(keyword, "msgstr")
	if !opened || !strings.HasSuffix(rest, "]") {
		return 0, false
	}
	form, err := strconv.Atoi(strings.Trim(rest, "[] \t"))
	return form, err == nil
}

func (p *parser) expected() string {
	switch p.part {
	case singular:
		return "msgstr"
	case plural:
		return "msgstr[0]"
	case translation:
		if p.entry.HasPlural {
			return fmt.Sprintf("msgstr[%d] or a new entry", len(p.entry.Lines.Translations))
		}
	}
	return "msgid"
}

// keep puts the text of the current part into the entry.
func (p *parser) keep() error {
	text := string(p.text)
	p.text = p.text[:0]
	switch e := p.entry; p.part {
	case context:
		e.Context = text
	case singular:
		e.ID = text
	case plural:
		e.Plural = text
	case translation:
		e.Translations = append(e.Translations, text)
	}
	return checkText(text)
}

func (p *parser) finish() (*Entry, error) {
	if p.part < translation {
		return nil, p.fault(errors.New("the file ends where " + p.expected() + " was expected"))
	}
	if err := p.keep(); err != nil {
		return nil, &SyntaxError{p.entry.Lines.Last, err}
	}
	e := p.entry
	p.entry, p.part, p.size = &Entry{}, comments, 0
	return e, nil
}
