package align

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Gold is a reference alignment of one pair.
type Gold struct {
	Sure     []Link
	Possible []Link // acceptable but not required; holds no sure link
}

// ParseGold reads a line of links such as "0-0 1?2", where ? marks a possible link.
func ParseGold(line string) (Gold, error) {
	var g Gold
	for field := range strings.FieldsSeq(line) {
		list := &g.Sure
		left, right, sure := strings.Cut(field, "-")
		if !sure {
			list = &g.Possible
			left, right, _ = strings.Cut(field, "?")
		}
		source, sourceErr := strconv.ParseUint(left, 10, 16)
		target, targetErr := strconv.ParseUint(right, 10, 16)
		if sourceErr != nil || targetErr != nil {
			return Gold{}, fmt.Errorf("%.40q is not a link; write two positions from 0, as in 0-1, or 0?1 for a possible link", field)
		}
		*list = append(*list, Link{uint16(source), uint16(target)})
	}
	slices.SortFunc(g.Sure, compareLinks)
	slices.SortFunc(g.Possible, compareLinks)
	g.Sure = slices.Compact(g.Sure)
	g.Possible = slices.DeleteFunc(slices.Compact(g.Possible), func(l Link) bool { return contains(g.Sure, l) })
	return g, nil
}

// All returns the sure and the possible links as one sorted list.
func (g Gold) All() []Link {
	links := slices.Concat(g.Sure, g.Possible)
	slices.SortFunc(links, compareLinks)
	return links
}

func contains(sorted []Link, l Link) bool {
	_, found := slices.BinarySearchFunc(sorted, l, compareLinks)
	return found
}

// AppendLinks appends links as text, such as "0-0 1-2".
func AppendLinks(text []byte, links []Link) []byte {
	for i, l := range links {
		if i > 0 {
			text = append(text, ' ')
		}
		text = append(strconv.AppendUint(text, uint64(l.Source), 10), '-')
		text = strconv.AppendUint(text, uint64(l.Target), 10)
	}
	return text
}

// Accuracy compares links with a reference (Och and Ney 2003), in per cent.
type Accuracy struct{ Precision, Recall, ErrorRate float64 }

// ErrorRate scores the first len(gold) pairs of links, which must have that many.
// The lists in gold must be sorted, as ParseGold leaves them.
func ErrorRate(links [][]Link, gold []Gold) Accuracy {
	var found, sure, foundSure, foundAcceptable int
	for i, g := range gold {
		found += len(links[i])
		sure += len(g.Sure)
		for _, l := range links[i] {
			if contains(g.Sure, l) {
				foundSure++
				foundAcceptable++
			} else if contains(g.Possible, l) {
				foundAcceptable++
			}
		}
	}
	percent := func(part, whole int) float64 {
		if whole == 0 {
			return 100 // nothing to get wrong
		}
		return 100 * float64(part) / float64(whole)
	}
	return Accuracy{percent(foundAcceptable, found), percent(foundSure, sure), 100 - percent(foundSure+foundAcceptable, found+sure)}
}
