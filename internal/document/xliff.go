package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// An xliff is a document of XLIFF 1.x or 2.x. Its translations go beside their sources.
type xliff struct {
	options  Options
	source   string
	charset  format.Charset
	from, to string
	units    []*format.XLIFFUnit
	segments []xliffSegment // those of all units, in order
}

type xliffSegment struct {
	Segment
	nodes  format.XLIFFSegment
	markup map[string]string // by neutral tag
}

func readXLIFF(data []byte, o Options) (Document, error) {
	source, charset, err := format.DecodeDocument(data, o.Name, o.Encoding, format.XMLEncoding(data))
	if err != nil {
		return nil, err
	}
	d := &xliff{options: o, source: source, charset: charset}
	var others [][2]string
	for u, err := range format.XLIFFUnits(xmlscan.New(strings.NewReader(source)), o.Name) {
		if err != nil {
			return nil, err
		}
		// One file may hold parts in several languages, of which one is translated.
		suits := u.Suits(cmp.Or(o.From, d.from), cmp.Or(o.To, d.to))
		if suits {
			d.from, d.to = cmp.Or(d.from, u.From), cmp.Or(d.to, u.To)
		} else {
			others = append(others, [2]string{u.From, u.To})
		}
		d.add(u, suits)
	}
	if len(others) > 0 && len(others) == len(d.units) {
		return nil, format.LacksLanguages(o.Name, format.Options{From: o.From, To: o.To}, others)
	}
	return d, nil
}

func (d *xliff) add(u *format.XLIFFUnit, suits bool) {
	d.units = append(d.units, u)
	// A segment whose mark is missing from a target that has content has no sure place.
	target, _, hasTarget := u.Text(u.Child("target"), d.source)
	whole, _, _ := u.Text(u.Child("source"), d.source)
	occupied := u.Segmented != nil && (hasTarget && (target != whole || !untouched(u, format.XLIFFSegment{})) || len(format.SegmentMarks(u.Child("target"))) > 0)
	for _, nodes := range u.Segments {
		text, codes, hasText := u.Text(nodes.Source, d.source)
		translation, _, translated := u.Text(nodes.Target, d.source)
		if translated && translation == text && untouched(u, nodes) {
			translated = false
		}
		s := xliffSegment{nodes: nodes, markup: map[string]string{}}
		s.Segment = Segment{Text: text, Context: u.Context, Done: !suits || !hasText || translated || nodes.Locked || occupied && nodes.Target == nil}
		for _, code := range codes {
			s.markup[code.Tag] = code.Markup
		}
		d.segments = append(d.segments, s)
	}
}

// untouched reports whether the file says that nobody has worked on a segment, so that
// a target which repeats the source is a copy and no translation.
func untouched(u *format.XLIFFUnit, s format.XLIFFSegment) bool {
	switch {
	case u.Version2:
		return s.Status.Get("state") == "initial"
	case s.Status != nil:
		return s.Status.Get("conf") == ""
	case u.Get("mq:status") != "":
		return u.Get("mq:status") == "NotStarted"
	}
	return u.Get("approved") != "yes" && slices.Contains([]string{"new", "needs-translation"}, u.Child("target").Get("state"))
}

func (d *xliff) Languages() (from, to string) { return d.from, d.to }

func (d *xliff) Segments() []Segment {
	segments := make([]Segment, len(d.segments))
	for i := range d.segments {
		segments[i] = d.segments[i].Segment
	}
	return segments
}

// Accepts wants each of the segment's codes once, and well nested.
func (d *xliff) Accepts(segment int, translation string) bool {
	s := &d.segments[segment]
	return !s.Done && strings.TrimSpace(translation) != "" && hasEachCodeOnce(translation, s.markup, s.Text)
}

// render returns a translation as XML, with its codes as the source has them.
func (d *xliff) render(u *format.XLIFFUnit, s *xliffSegment, translation string) string {
	var b strings.Builder
	at := 0
	for _, tag := range format.NeutralTag.FindAllStringIndex(translation, -1) {
		if markup, isCode := s.markup[translation[tag[0]:tag[1]]]; isCode {
			b.WriteString(d.escape(u, translation[at:tag[0]]) + markup)
			at = tag[1]
		}
	}
	return b.String() + d.escape(u, translation[at:])
}

// escape spells by number what the encoding lacks. It leaves out a control character
// in XLIFF 1.x, which cannot hold one.
func (d *xliff) escape(u *format.XLIFFUnit, text string) string {
	var b strings.Builder
	for _, r := range xmlscan.Escape(text) {
		switch {
		case xmlscan.Allowed(r) && d.charset.Has(r):
			b.WriteRune(r)
		case xmlscan.Allowed(r):
			fmt.Fprintf(&b, "&#x%X;", r)
		case u.Version2:
			fmt.Fprintf(&b, `<%scp hex="%04X"/>`, u.Prefix(), r)
		}
	}
	return b.String()
}
