package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// readXLIFF reads XLIFF 1.x and 2.x. A file in the opposite direction is turned round.
func readXLIFF(in *input, o Options, yield func(Record, error) bool) error {
	s, err := scanXML(in, o)
	if err != nil {
		return err
	}
	var pairs languagePairs
	var last [2]string
	forward, backward, found, position := true, false, false, 0
	for u, err := range XLIFFUnits(s, in.name) {
		if err != nil {
			return err
		}
		if languages := [2]string{u.From, u.To}; languages != last || len(pairs) == 0 {
			last, forward = languages, u.Suits(o.From, o.To)
			backward = !forward && u.From != "" && u.To != "" && u.Suits(o.To, o.From)
			pairs.add(u.From, u.To)
		}
		if !forward && !backward {
			if !yield(Record{Line: u.Line, Skip: otherLanguages}, nil) {
				return nil
			}
			continue
		}
		found = true
		for _, r := range u.records(backward) {
			position++
			r.Position = cmp.Or(r.Position, position)
			if !yield(r, nil) {
				return nil
			}
		}
	}
	if !found && len(pairs) > 0 {
		return pairs.lacks(in.name, o)
	}
	return nil
}

func (u *XLIFFUnit) records(backward bool) []Record {
	segments, unreviewed := u.Segments, u.unreviewed()
	if u.isWhole(unreviewed) {
		segments = []XLIFFSegment{{Source: u.Child("source"), Target: u.Child("target")}}
	}
	records, shared, inline := make([]Record, len(segments)), u.details(), xliffInline{unit: u}
	for i, segment := range segments {
		r := shared
		source, target := inline.read(nil, segment.Source), inline.read(nil, segment.Target)
		if unreviewed[i] {
			r.Skip = "machine translation that needs review"
		} else if source.hasText() && len(target) == 0 {
			r.Skip = "empty target"
		}
		if backward {
			source, target, r.From, r.To = target, source, r.To, r.From
		}
		r.setTexts(source, target)
		r.addTradosValues(segment.Status)
		records[i] = r
	}
	return records
}

// isWhole reports whether a segmented unit of 1.x is one example. It is, unless its
// segments stand on their own: Trados gives each a status, or only some are translated.
func (u *XLIFFUnit) isWhole(unreviewed []bool) bool {
	if u.Segmented == nil || slices.Contains(unreviewed, true) {
		return false
	}
	return len(SegmentMarks(u.Child("target"))) == 0 || !slices.ContainsFunc(u.Segments, func(s XLIFFSegment) bool {
		return s.Status != nil || strings.TrimSpace(s.Target.Content()) == ""
	})
}

// details returns what the segments of a unit have in common.
func (u *XLIFFUnit) details() Record {
	r := Record{
		From: u.From, To: u.To, Context: u.Context, Line: u.Line,
		ChangedBy: u.Get("mq:lastchanginguser"), Date: parseXMLTime(u.Get("mq:lastchangedtimestamp")),
	}
	if !u.ours {
		r.Document = u.file.Get("original")
	}
	for _, note := range append(u.All("note"), u.Child("notes").All("note")...) {
		r.Notes = append(r.Notes, note.Content())
	}
	add := func(groups []*xmlscan.Node, element, attribute string) {
		for _, group := range groups {
			for _, n := range group.All(element) {
				r.addProperty(n.Get(attribute), n.Content())
			}
		}
	}
	add(u.All("context-group"), "context", "context-type")
	add(u.All("prop-group"), "prop", "prop-type")
	add(u.Child("metadata").All("metaGroup"), "meta", "type")
	return r
}

// addTradosValues takes the authors and dates out of an <sdl:seg>.
func (r *Record) addTradosValues(status *xmlscan.Node) {
	for _, value := range status.All("value") {
		switch text := value.Content(); value.Get("key") {
		case "created_by":
			r.CreatedBy = text
		case "last_modified_by":
			r.ChangedBy = text
		case "created_on":
			r.Created = parseXMLTime(text)
		case "modified_on":
			r.Date = parseXMLTime(text)
		}
	}
}
