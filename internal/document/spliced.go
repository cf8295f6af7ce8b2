package document

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// A spliced document is one in a single language, whose translations take the place
// of its text.
type spliced struct {
	options    Options
	source     string
	charset    format.Charset
	from       string
	spans      []span // by start; one may lie in a code of another, as an attribute does
	paragraphs []paragraph
	err        error // the first that reading met
}

// A span is a segment and the stretch of the source that it came from.
type span struct {
	Segment
	start, end int
	codes      map[string]piece // by neutral tag; nil if the text has none
	style      *style
}

// A style is how text is written in one kind of place.
type style struct {
	// escape rewrites the parts that are text, so that none of it reads as markup.
	escape func(parts []part)
	// accepts, if not nil, judges a translation by the format's own rules.
	accepts func(source, translation string) bool
}

// A part is a stretch of a translation: text, or the markup of one code.
type part struct {
	kind kind
	text string
}

// eachText returns a style that escapes text with no regard to what is around it.
func eachText(escape func(string) string) *style {
	return &style{escape: func(parts []part) {
		for i, p := range parts {
			if p.kind == plain {
				parts[i].text = escape(p.text)
			}
		}
	}}
}

// A paragraph is a stretch whose lines are filled anew once all of it is translated.
type paragraph struct {
	start, end int
	layout     layout
}

func newSpliced(data []byte, o Options, declared string) (*spliced, error) {
	source, charset, err := format.DecodeDocument(data, o.Name, o.Encoding, declared)
	return &spliced{options: o, source: source, charset: charset}, err
}

// fail notes what is wrong at an offset, unless something is already.
func (d *spliced) fail(at int, remedy, cause string, args ...any) {
	if d.err == nil {
		line := 1 + strings.Count(d.source[:min(at, len(d.source))], "\n")
		d.err = &format.Error{File: d.options.Name, Line: line, Cause: fmt.Errorf(cause, args...), Remedy: remedy}
	}
}

func (d *spliced) failDepth(at int) {
	d.fail(at, "look for markup that is never closed", "it is nested more than %d deep", maxDepth)
}

// finish ends the reading.
func (d *spliced) finish() (Document, error) {
	if d.err != nil {
		return nil, d.err
	}
	slices.SortStableFunc(d.spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	return d, nil
}

func (d *spliced) Languages() (from, to string) { return d.from, "" }

func (d *spliced) Segments() []Segment {
	segments := make([]Segment, len(d.spans))
	for i := range d.spans {
		segments[i] = d.spans[i].Segment
	}
	return segments
}

// Accepts wants each of the segment's tags once, well nested, and no other.
func (d *spliced) Accepts(segment int, translation string) bool {
	s := &d.spans[segment]
	if strings.TrimSpace(translation) == "" || s.style.accepts != nil && !s.style.accepts(s.Text, translation) {
		return false
	}
	return hasEachCodeOnce(translation, s.codes, "")
}

func (d *spliced) Write(w io.Writer, results []Result) error {
	if err := d.options.checkResults(results, len(d.spans)); err != nil {
		return err
	}
	translations := make([]string, len(results))
	for i, result := range results {
		if d.Accepts(i, result.Text) {
			translations[i] = strings.TrimSpace(result.Text)
		}
	}
	var b strings.Builder
	at := 0
	for _, p := range d.paragraphs {
		inside := translations[d.firstSpan(p.start):d.firstSpan(p.end)]
		if len(inside) > 0 && !slices.Contains(inside, "") {
			b.WriteString(d.render(at, p.start, translations))
			b.WriteString(p.layout.fill(d.render(p.start, p.end, translations)))
			at = p.end
		}
	}
	b.WriteString(d.render(at, len(d.source), translations))
	return d.options.write(w, d.charset, b.String())
}

// firstSpan returns the index of the first span that starts at or after an offset.
func (d *spliced) firstSpan(offset int) int {
	return sort.Search(len(d.spans), func(i int) bool { return d.spans[i].start >= offset })
}

// render returns a stretch of the source with the translations that lie in it.
func (d *spliced) render(start, end int, translations []string) string {
	var b strings.Builder
	for i := d.firstSpan(start); i < len(d.spans) && d.spans[i].start < end; i++ {
		s := &d.spans[i]
		if translations[i] == "" || s.start < start || s.end > end {
			continue
		}
		b.WriteString(d.source[start:s.start])
		for _, p := range d.parts(s, translations[i], translations) {
			b.WriteString(p.text)
		}
		start = s.end
	}
	b.WriteString(d.source[start:end])
	return b.String()
}

// parts returns a translation as it is written. Text, even if empty, lies on both
// sides of each code.
func (d *spliced) parts(s *span, translation string, translations []string) []part {
	var parts []part
	at := 0
	for _, tag := range format.NeutralTag.FindAllStringIndex(translation, -1) {
		code := s.codes[translation[tag[0]:tag[1]]]
		markup := cmp.Or(code.moved, d.render(code.start, code.end, translations))
		parts, at = append(parts, part{plain, translation[at:tag[0]]}, part{code.kind, markup}), tag[1]
	}
	parts = append(parts, part{plain, translation[at:]})
	s.style.escape(parts)
	return parts
}
