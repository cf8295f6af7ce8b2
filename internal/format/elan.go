package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

const (
	elanRoot = "ANNOTATION_DOCUMENT"
	// These properties of the header let a file that was written here be read with no options.
	elanTiersProperty, elanFromProperty, elanToProperty = "precedent:tiers", "precedent:from", "precedent:to"
	elanRemedy                                          = "correct the file, or save it again from ELAN"
)

// An elanFile is an ELAN annotation document. Its tiers refer to one another and each runs the
// length of the recording, so unlike other formats it is held in memory whole.
type elanFile struct {
	name       string
	properties map[string]string
	slots      map[string]int // places in times
	times      []float64      // NaN for a slot with no value
	tiers      []*tier
}

type tier struct {
	name, parent string
	line         int
	annotations  []*annotation
}

// An annotation lies between two time slots, or refers to one of the parent tier.
type annotation struct {
	interval
	id, value        string
	line             int
	slots            [2]int
	parent, previous string
}

// An interval is a stretch of the recording.
type interval struct{ start, end float64 }

// readELAN reads EAF 2.0 to 3.0, and yields a record for each sentence.
func readELAN(in *input, o Options, yield func(Record, error) bool) error {
	f, err := parseELAN(in, o)
	if err != nil {
		return err
	}
	named := Record{}
	if o.Columns == "" {
		o.Columns, named.From, named.To = f.properties[elanTiersProperty], f.properties[elanFromProperty], f.properties[elanToProperty]
	}
	sides, err := f.chooseTiers(o.Columns)
	if err != nil {
		return err
	}
	if err := f.settleTimes(); err != nil {
		return err
	}
	filter := pairFilter{wanted: o}
	for r := range sentences(sides, [2]string{cmp.Or(named.From, o.From), cmp.Or(named.To, o.To)}) {
		if r.From, r.To = named.From, named.To; !yield(filter.apply(r), nil) {
			return nil
		}
	}
	return filter.err(in.name)
}

func parseELAN(in *input, o Options) (*elanFile, error) {
	s, err := scanXML(in, o)
	if err != nil {
		return nil, err
	}
	if _, err := openRoot(s, in.name, elanRoot); err != nil {
		return nil, err
	}
	f := &elanFile{name: in.name, properties: map[string]string{}, slots: map[string]int{}}
	for n := s.Next(); n != nil && err == nil; n = s.Next() {
		switch n.Local() {
		case "PROPERTY":
			if s.Fill() {
				f.properties[n.Get("NAME")] = n.Content()
			}
		case "TIME_SLOT":
			err = f.addSlot(n)
		case "TIER":
			f.tiers = append(f.tiers, &tier{name: n.Get("TIER_ID"), parent: n.Get("PARENT_REF"), line: n.Line})
		case "ALIGNABLE_ANNOTATION", "REF_ANNOTATION":
			if s.Fill() {
				err = f.addAnnotation(n)
			}
		}
	}
	return f, cmp.Or(err, xmlError(in.name, s))
}

func (f *elanFile) addSlot(n *xmlscan.Node) error {
	time := math.NaN()
	if value := n.Get("TIME_VALUE"); value != "" {
		whole, err := strconv.ParseUint(value, 10, 48)
		if err != nil {
			return f.fault(n.Line, "%q is not a time", value)
		}
		time = float64(whole)
	}
	f.slots[n.Get("TIME_SLOT_ID")], f.times = len(f.times), append(f.times, time)
	return nil
}

func (f *elanFile) addAnnotation(n *xmlscan.Node) error {
	if len(f.tiers) == 0 {
		return f.fault(n.Line, "an annotation stands outside any tier")
	}
	a := &annotation{id: n.Get("ANNOTATION_ID"), line: n.Line, parent: n.Get("ANNOTATION_REF"), previous: n.Get("PREVIOUS_ANNOTATION")}
	a.value = strings.Join(strings.Fields(n.Child("ANNOTATION_VALUE").Content()), " ")
	for i, attribute := range [...]string{"TIME_SLOT_REF1", "TIME_SLOT_REF2"} {
		var known bool
		if a.slots[i], known = f.slots[n.Get(attribute)]; !known && a.parent == "" {
			return f.fault(n.Line, "there is no time slot %q", n.Get(attribute))
		}
	}
	t := f.tiers[len(f.tiers)-1]
	t.annotations = append(t.annotations, a)
	return nil
}

func (f *elanFile) fault(line int, cause string, args ...any) error {
	return &Error{File: f.name, Line: line, Cause: fmt.Errorf(cause, args...), Remedy: elanRemedy}
}

// mostTiers bounds a side, since the file itself may make the choice and name one tier without
// end. Corpora of sign languages have a few dozen.
const mostTiers = 256

// chooseTiers reads a choice such as "English,Gloss+Mouth". A tier's name may itself have a comma or a
// plus sign, so the longest that fits is taken.
func (f *elanFile) chooseTiers(choice string) (sides [2][]*tier, err error) {
	if choice == "" { // in a folder, that leaves the file out
		return sides, noMembersError{f.listTiers("the tiers to read are not named")}
	}
	for side := 0; side < len(sides); {
		choice = strings.TrimLeft(choice, " ")
		var found *tier
		var after string
		for _, t := range f.tiers {
			rest, ok := strings.CutPrefix(choice, strings.TrimLeft(t.name, " "))
			if rest = strings.TrimLeft(rest, " "); ok && (rest == "" || rest[0] == ',' || rest[0] == '+') && (found == nil || len(t.name) > len(found.name)) {
				found, after = t, rest
			}
		}
		if found == nil {
			return sides, f.listTiers(fmt.Sprintf("there is no tier %q", strings.TrimSpace(choice[:strings.IndexAny(choice+",", ",+")])))
		}
		if len(sides[side]) == mostTiers {
			return sides, f.listTiers(fmt.Sprintf("a side may have at most %d tiers", mostTiers))
		}
		if sides[side] = append(sides[side], found); after == "" {
			if side == 1 {
				return sides, nil
			}
			break
		}
		if choice = after[1:]; after[0] == ',' {
			side++
		}
	}
	return sides, f.listTiers("it takes the tiers of one source and one target")
}

func (f *elanFile) listTiers(cause string) error {
	if len(f.tiers) == 0 {
		return &Error{File: f.name, Cause: errors.New("it has no tiers"), Remedy: "check that it is the file you meant"}
	}
	names := make([]string, len(f.tiers))
	for i, t := range f.tiers {
		names[i] = strconv.Quote(t.name)
	}
	return &Error{File: f.name, Cause: fmt.Errorf("%s; it has %s", cause, strings.Join(names, ", ")),
		Remedy: "give --tiers SOURCE,TARGET, and add further tiers to a side with +"}
}
