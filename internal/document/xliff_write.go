package document

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// An xliffFilling is a segment with its translation.
type xliffFilling struct {
	format.XLIFFSegment
	Result
	source, markup string // the text of the one, and the XML of the other
}

func (d *xliff) Write(w io.Writer, results []Result) error {
	if err := d.options.checkResults(results, len(d.segments)); err != nil {
		return err
	}
	e := &xmlEdits{source: d.source}
	declared := map[*xmlscan.Node]bool{nil: true}
	next := 0
	for _, u := range d.units {
		var fillings []xliffFilling
		for range u.Segments {
			if s, result := &d.segments[next], results[next]; d.Accepts(next, result.Text) {
				fillings = append(fillings, xliffFilling{s.nodes, result, s.Text, d.render(u, s, result.Text)})
			}
			next++
		}
		if len(fillings) == 0 {
			continue
		}
		language := "target-language"
		if u.Version2 {
			language = "trgLang"
			d.fillVersion2(e, u, fillings)
		} else {
			fillVersion1(e, u, fillings)
		}
		if to := cmp.Or(d.to, d.options.To); !declared[u.Declaration] && u.Declaration.Get(language) == "" && to != "" {
			declared[u.Declaration] = true
			e.set(u.Declaration, language, to)
		}
	}
	return d.options.write(w, d.charset, e.apply(0, len(d.source)))
}

func fillVersion1(e *xmlEdits, u *format.XLIFFUnit, fillings []xliffFilling) {
	state := markVersion1(e, u, fillings)
	target := u.Child("target")
	if u.Segmented != nil && fillings[0].Target != nil {
		for _, f := range fillings {
			e.fill(f.Target, f.markup)
		}
		e.set(target, state...)
		return
	}
	content := fillings[0].markup
	if u.Segmented != nil { // the target is to have the shape of the segmented source
		shape := &xmlEdits{source: e.source}
		for _, s := range u.Segments {
			markup := ""
			if len(fillings) > 0 && fillings[0].Source == s.Source {
				markup, fillings = fillings[0].markup, fillings[1:]
			}
			shape.fill(s.Source, markup)
		}
		content = shape.apply(u.Segmented.Inner, u.Segmented.InnerEnd)
	}
	e.putTarget(target, cmp.Or(u.Segmented, u.Child("source")), content, state...)
}

// markVersion1 notes where the translations came from, and returns the attributes that
// the unit's target is to have.
func markVersion1(e *xmlEdits, u *format.XLIFFUnit, fillings []xliffFilling) (state []string) {
	state = []string{"state", "translated", "state-qualifier", "exact-match"}
	if slices.ContainsFunc(fillings, func(f xliffFilling) bool { return !f.Exact }) {
		state = []string{"state", format.XLIFFReviewState, "state-qualifier", format.XLIFFReviewQualifier}
		if u.Get("approved") == "yes" {
			e.set(u.Node, "approved", "no")
		}
	} else if len(fillings) < len(u.Segments) { // the state speaks for the others too
		state = nil
	}
	last := lastOwnChild(u.Node)
	for i, f := range fillings {
		score := strconv.Itoa(f.Score)
		switch {
		case f.Status != nil && f.Exact:
			e.set(f.Status, "conf", "Translated", "origin", "tm", "origin-system", format.Tool, "percent", score)
		case f.Status != nil:
			e.set(f.Status, "conf", "Draft", "origin", "mt", "origin-system", format.Tool, "percent", score)
		case u.Get("mq:status") != "":
			if status := format.MemoQReviewStatus; i == 0 {
				if !slices.Contains(state, format.XLIFFReviewState) {
					status = "PreTranslated"
				}
				e.set(u.Node, "mq:status", status, "mq:percent", score)
			}
		case !f.Exact:
			attributes := []string{"match-quality", score, "origin", format.Tool}
			if u.Segmented != nil {
				attributes = append(attributes, "mid", f.Source.Get("mid"))
			}
			e.after(last, xmlElement(u.Prefix()+"alt-trans", xmlElement(u.Prefix()+"target", f.markup), attributes...))
		}
	}
	if fillings[0].Status != nil { // Trados goes by its own status alone
		return nil
	}
	return state
}

// lastOwnChild passes over the elements of other namespaces, which must come last.
func lastOwnChild(n *xmlscan.Node) (last *xmlscan.Node) {
	for _, child := range n.Children {
		if child.Name != "" && (last == nil || child.Prefix() == n.Prefix()) {
			last = child
		}
	}
	return last
}

const matchesNamespace = "urn:oasis:names:tc:xliff:matches:2.0"

func (d *xliff) fillVersion2(e *xmlEdits, u *format.XLIFFUnit, fillings []xliffFilling) {
	existing, prefix := u.Child("matches"), "mtc:"
	if existing != nil {
		prefix = existing.Prefix()
	}
	var matches strings.Builder
	for _, f := range fillings {
		e.putTarget(f.Target, f.Source, f.markup)
		if f.Exact {
			e.set(f.Status, "state", "translated")
			if f.Status.Get("subState") != "" { // it would qualify a state that is gone
				e.set(f.Status, "subState", "precedent:exact-match")
			}
			continue
		}
		id := cmp.Or(f.Status.Get("id"), fmt.Sprint("precedent-", f.Status.Start-u.Start))
		e.set(f.Status, "id", id, "state", "initial", "subState", format.XLIFFReviewSubState)
		// A match has codes and data of its own, so it goes without.
		plain := func(name, text string) string {
			return xmlElement(u.Prefix()+name, d.escape(u, format.NeutralTag.ReplaceAllString(text, "")))
		}
		matches.WriteString(xmlElement(prefix+"match", plain("source", f.source)+plain("target", f.Text),
			"ref", "#"+id, "type", "mt", "origin", format.Tool, "similarity", strconv.Itoa(f.Score)))
	}
	switch {
	case matches.Len() == 0:
	case existing == nil:
		first := u.Children[slices.IndexFunc(u.Children, func(n *xmlscan.Node) bool { return n.Name != "" })]
		e.replace(first.Start, first.Start, xmlElement(prefix+"matches", matches.String(), "xmlns:mtc", matchesNamespace)+e.indent(first))
	case existing.Empty():
		e.fill(existing, matches.String())
	default:
		e.replace(existing.InnerEnd, existing.InnerEnd, matches.String())
	}
}

// putTarget fills a target, or if it is nil makes one after the source.
func (e *xmlEdits) putTarget(target, source *xmlscan.Node, content string, attributes ...string) {
	if target != nil {
		e.set(target, attributes...)
		e.fill(target, content)
		return
	}
	if space := source.Get("xml:space"); space != "" {
		attributes = append([]string{"xml:space", space}, attributes...)
	}
	// It goes before whatever else is put at this place.
	e.edits = append(e.edits, xmlEdit{source.End, source.End, e.indent(source) + xmlElement(source.Prefix()+"target", content, attributes...), true})
}
