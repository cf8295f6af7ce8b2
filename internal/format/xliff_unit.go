package format

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// An XLIFFUnit is a <trans-unit> of XLIFF 1.x or a <unit> of XLIFF 2.x. Importing and
// translating both start from it, so that they agree on what a segment is.
type XLIFFUnit struct {
	*xmlscan.Node
	Version2 bool
	// Declaration is the element that names the languages: <file>, or in 2.x the root.
	Declaration *xmlscan.Node
	From, To    string
	Context     string
	Segments    []XLIFFSegment
	// Segmented is the <seg-source> of a 1.x unit whose segments are <mrk> elements.
	Segmented *xmlscan.Node

	file *xmlscan.Node
	data map[string]string // the original data of 2.x, by id
	ours bool
}

// An XLIFFSegment is the elements that hold one text and its translation.
type XLIFFSegment struct {
	Source, Target *xmlscan.Node // Target is nil if there is none
	// Status is the <segment> of 2.x, the <sdl:seg> of Trados, or nil.
	Status *xmlscan.Node
	Locked bool // it is not to be translated
}

// The marks on machine output that needs review, in XLIFF 1.2, 2.x and memoQ's kind.
const (
	XLIFFReviewState     = "needs-review-translation"
	XLIFFReviewQualifier = "mt-suggestion"
	XLIFFReviewSubState  = "precedent:needs-review"
	MemoQReviewStatus    = "MachineTranslated"
)

// xliffTool is an attribute of the root, by which we know our own exports.
const xliffTool = "xmlns:precedent"

// XLIFFUnits yields the units of a file, which errors call by the given name.
func XLIFFUnits(s *xmlscan.Scanner, name string) iter.Seq2[*XLIFFUnit, error] {
	return func(yield func(*XLIFFUnit, error) bool) {
		root, err := openRoot(s, name, "xliff")
		if err != nil {
			yield(nil, err)
			return
		}
		for n := s.Next(); n != nil; n = s.Next() {
			if n.Local() != "trans-unit" && n.Local() != "unit" || n.Prefix() != root.Prefix() {
				continue
			}
			u := &XLIFFUnit{Node: n, Version2: n.Local() == "unit", ours: root.Get(xliffTool) != ""}
			translate := ""
			for _, outer := range s.Path() {
				if translate = cmp.Or(outer.Get("translate"), translate); outer.Local() == "file" {
					u.file = outer
				}
			}
			if !s.Fill() {
				break
			}
			if u.ours {
				unspellAll(n)
			}
			if u.Version2 {
				u.readVersion2(root, translate == "no")
			} else {
				u.readVersion1(translate == "no")
			}
			if u.data != nil && u.referredData(n) > xmlscan.MaxSize {
				cause := fmt.Errorf("the codes of the unit stand for more than %d MiB", xmlscan.MaxSize>>20)
				yield(nil, &Error{File: name, Line: n.Line, Cause: cause, Remedy: "check its <originalData>"})
				return
			}
			if !yield(u, nil) {
				return
			}
		}
		if err := xmlError(name, s); err != nil {
			yield(nil, err)
		}
	}
}

func (u *XLIFFUnit) readVersion2(root *xmlscan.Node, locked bool) {
	u.Declaration, u.From, u.To, u.Context = root, root.Get("srcLang"), root.Get("trgLang"), u.Get("name")
	u.data = originalData(u.Node)
	for _, segment := range u.All("segment") {
		target := segment.Child("target")
		u.To = cmp.Or(u.To, target.Get("xml:lang"))
		u.Segments = append(u.Segments, XLIFFSegment{segment.Child("source"), target, segment, locked})
	}
}

// originalData returns the markup to which the codes of a unit refer, by id, or nil.
func originalData(unit *xmlscan.Node) map[string]string {
	nodes := byAttribute(unit.Child("originalData").All("data"), "id")
	if nodes == nil {
		return nil
	}
	data := make(map[string]string, len(nodes))
	for id, n := range nodes {
		var text strings.Builder
		for _, child := range n.Children {
			text.WriteString(child.Text + hexCharacter(child.Get("hex")))
		}
		data[id] = text.String()
	}
	return data
}

// referredData returns the bytes of original data that the codes in an element stand for.
func (u *XLIFFUnit) referredData(n *xmlscan.Node) (size int) {
	for _, attribute := range [...]string{"dataRef", "dataRefStart", "dataRefEnd"} {
		size += len(u.data[n.Get(attribute)])
	}
	for _, child := range n.Children {
		if isElement(child) {
			size += u.referredData(child)
		}
	}
	return size
}

func (u *XLIFFUnit) readVersion1(locked bool) {
	source, target := u.Child("source"), u.Child("target")
	u.Declaration, u.Context = u.file, u.Get("resname")
	u.From = cmp.Or(u.file.Get("source-language"), source.Get("xml:lang"))
	u.To = cmp.Or(u.file.Get("target-language"), target.Get("xml:lang"))
	locked = locked || slices.Contains([]string{"locked", "true"}, u.Get("mq:locked"))
	marks := SegmentMarks(u.Child("seg-source"))
	if len(marks) == 0 {
		u.Segments = []XLIFFSegment{{Source: source, Target: target, Locked: locked}}
		return
	}
	u.Segmented = u.Child("seg-source")
	targets, statuses := byAttribute(SegmentMarks(target), "mid"), byAttribute(u.Child("seg-defs").All("seg"), "id")
	for _, mark := range marks {
		id := mark.Get("mid")
		// Trados spells the space in the id of a segment that was split in two ways.
		status := cmp.Or(statuses[id], statuses[strings.ReplaceAll(id, "_x0020_", " ")])
		u.Segments = append(u.Segments, XLIFFSegment{mark, targets[id], status, locked || status.Get("locked") == "true"})
		// A second segment with this id must not be written to the same place.
		delete(targets, id)
		delete(statuses, status.Get("id"))
	}
}

// SegmentMarks returns the <mrk mtype="seg"> elements within one of XLIFF 1.2.
func SegmentMarks(n *xmlscan.Node) (marks []*xmlscan.Node) {
	if n == nil {
		return nil
	}
	for _, child := range n.Children {
		if child.Local() == "mrk" && child.Get("mtype") == "seg" {
			marks = append(marks, child)
		} else {
			marks = append(marks, SegmentMarks(child)...)
		}
	}
	return marks
}

func byAttribute(nodes []*xmlscan.Node, name string) map[string]*xmlscan.Node {
	if len(nodes) == 0 {
		return nil
	}
	index := make(map[string]*xmlscan.Node, len(nodes))
	for _, n := range slices.Backward(nodes) { // of several with one value, the first counts
		index[n.Get(name)] = n
	}
	return index
}

// Suits reports whether the unit can be one from one language to another, in any
// spelling. A language that either leaves open suits.
func (u *XLIFFUnit) Suits(from, to string) bool {
	return langtag.Compatible(langtag.Normal(from), langtag.Normal(u.From)) && langtag.Compatible(langtag.Normal(to), langtag.Normal(u.To))
}

// unreviewed reports, for each segment, whether it holds our own machine output with
// the mark still on it. Other programs' states are not judged: they use them too freely.
func (u *XLIFFUnit) unreviewed() []bool {
	target, proposed := u.Child("target"), map[string]bool{}
	marked := target.Get("state") == XLIFFReviewState && target.Get("state-qualifier") == XLIFFReviewQualifier && u.Get("approved") != "yes"
	for _, alternative := range u.All("alt-trans") {
		if alternative.Get("origin") == Tool {
			proposed[alternative.Get("mid")] = true
		}
	}
	verdicts := make([]bool, len(u.Segments))
	for i, s := range u.Segments {
		switch {
		case u.Version2:
			verdicts[i] = s.Status.Get("subState") == XLIFFReviewSubState && cmp.Or(s.Status.Get("state"), "initial") == "initial"
		case s.Status != nil:
			verdicts[i] = s.Status.Get("origin") == "mt" && s.Status.Get("origin-system") == Tool && s.Status.Get("conf") == "Draft"
		case u.Get("mq:status") != "":
			verdicts[i] = marked && u.Get("mq:status") == MemoQReviewStatus
		default:
			verdicts[i] = marked && proposed[s.Source.Get("mid")]
		}
	}
	return verdicts
}
