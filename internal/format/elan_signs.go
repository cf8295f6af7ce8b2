package format

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A sign is a gloss with what other tiers have at the same time (Morrissey and Way, 2005). It is
// written as one word, such as running␣hare|Brows=f|Cheeks=p, so that no engine can part them.
type sign struct {
	interval
	gloss    string
	line     int
	features []Property // by the name of their tier
}

// Within a sign, the characters that part signs and features are written as look-alikes.
const (
	signSpace, signBar, signEquals = "␣", "¦", "＝"
	featureMark                    = "|"
)

func (s sign) String() string {
	parts := []string{s.gloss}
	for _, feature := range s.features {
		parts = append(parts, strings.ReplaceAll(feature.Name, "=", signEquals)+"="+feature.Value)
	}
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(strings.Join(strings.Fields(part), signSpace), featureMark, signBar)
	}
	return strings.Join(parts, featureMark)
}

// parseSign undoes String. A word that it cannot have written is all gloss.
func parseSign(word string) sign {
	plain := func(part string) string {
		return strings.ReplaceAll(strings.ReplaceAll(part, signSpace, " "), signBar, featureMark)
	}
	parts := strings.Split(word, featureMark)
	s := sign{gloss: plain(parts[0])}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(plain(part), "=")
		if name == "" || value == "" {
			return sign{gloss: plain(word)}
		}
		s.features = append(s.features, Property{strings.ReplaceAll(name, signEquals, "="), value})
	}
	return s
}

func (v interval) length() float64 { return v.end - v.start }

func (v interval) shared(w interval) float64 { return min(v.end, w.end) - max(v.start, w.start) }

// overlapping returns the range of the signs that share some time with an interval, and which of them
// shares most. The signs are in order, and none overlaps another.
func overlapping(signs []sign, v interval) (first, end, most int) {
	first = sort.Search(len(signs), func(i int) bool { return signs[i].end > v.start })
	for end, most = first, first; end < len(signs) && (signs[end].start < v.end || signs[end].start <= v.start); end++ {
		if v.shared(signs[end].interval) > v.shared(signs[most].interval) {
			most = end
		}
	}
	return first, end, most
}

// groupSigns cuts time by the annotations of the first tier. An annotation of another tier joins the
// sign that it shares most time with, and any other with which it shares half of the shorter. One that
// meets no sign, as when the other hand signs alone, is a sign with no gloss.
func groupSigns(tiers []*tier) (signs []sign) {
	for _, a := range tiers[0].inTime() {
		signs = append(signs, sign{interval: a.interval, gloss: a.value, line: a.line})
	}
	for _, t := range tiers[1:] {
		var alone []sign
		for _, a := range t.inTime() {
			feature := Property{t.name, a.value}
			first, end, most := overlapping(signs, a.interval)
			if first == end {
				alone = append(alone, sign{interval: a.interval, line: a.line, features: []Property{feature}})
			}
			for i := first; i < end; i++ {
				if s := &signs[i]; i == most || 2*a.shared(s.interval) >= min(a.length(), s.length()) {
					s.features = append(s.features, feature)
				}
			}
		}
		signs = append(signs, alone...)
		slices.SortStableFunc(signs, func(a, b sign) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
	}
	for _, s := range signs {
		slices.SortStableFunc(s.features, func(a, b Property) int { return cmp.Compare(a.Name, b.Name) })
	}
	return signs
}

// sentences pairs two sides by time. The one whose annotations are longer gives the sentences, and
// each annotation of the other goes to the sentence that it shares most time with.
func sentences(tiers [2][]*tier, languages [2]string) iter.Seq[Record] {
	sides := [2][]sign{groupSigns(tiers[0]), groupSigns(tiers[1])}
	long, short := 0, 1
	if meanLength(sides[1]) > meanLength(sides[0]) {
		long, short = 1, 0
	}
	within, outside := make([][]sign, len(sides[long])), []sign(nil)
	for _, s := range sides[short] {
		if first, end, most := overlapping(sides[long], s.interval); first < end {
			within[most] = append(within[most], s)
		} else {
			outside = append(outside, s)
		}
	}
	// A tier that has a whole sentence in each annotation has spaces between its signs.
	signBySign := langtag.Signed(languages[short]) && slices.ContainsFunc(within, func(signs []sign) bool { return len(signs) > 1 })
	return func(yield func(Record) bool) {
		for i, sentence := range sides[long] {
			r := Record{Line: sentence.line, Position: i + 1}
			if textSize(sentence)+textSize(within[i]...) > maxLine {
				r.Skip = "sentence too long"
			} else {
				var texts [2]string
				texts[long], texts[short] = joinSigns([]sign{sentence}, false), joinSigns(within[i], signBySign || len(tiers[short]) > 1)
				r.Source, r.Target = texts[0], texts[1]
			}
			if !yield(r) {
				return
			}
		}
		for _, s := range outside {
			if !yield(Record{Line: s.line, Skip: "annotation outside any sentence"}) {
				return
			}
		}
	}
}

func meanLength(signs []sign) (mean float64) {
	for _, s := range signs {
		mean += s.length()
	}
	return mean / float64(max(1, len(signs)))
}

// textSize returns about how long signs are when written. That can be far more than the file,
// since each sign repeats the features that span it.
func textSize(signs ...sign) (size int) {
	for _, s := range signs {
		size += len(s.gloss)
		for _, feature := range s.features {
			size += len(feature.Name) + len(feature.Value)
		}
	}
	return size
}

func joinSigns(signs []sign, asWords bool) string {
	words := make([]string, len(signs))
	for i, s := range signs {
		if words[i] = s.gloss; asWords || s.features != nil {
			words[i] = s.String()
		}
	}
	return strings.Join(words, " ")
}
