package format

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A translation has no recording, so its times are nominal, in milliseconds: about those of signing.
const signTime, sentencePause = 500, 500

// An elanWriter writes EAF 3.0: a tier of sentences, and for a sign language a tier of glosses and one
// for each feature. The file lists all times first, so nothing is written before Close.
type elanWriter struct {
	w         io.Writer
	languages [2]string
	signed    int     // the side that is written sign by sign, or -1
	tiers     []*tier // of the source, of the target, and then of the features
	features  map[string]*tier
	now       float64
}

func newELANWriter(w io.Writer, from, to string) Writer {
	e := &elanWriter{w: w, languages: [2]string{from, to}, signed: -1, features: map[string]*tier{}}
	for side, language := range e.languages {
		name := "Text"
		if langtag.Signed(language) {
			name, e.signed = "Gloss", side
		}
		e.tiers = append(e.tiers, &tier{name: name + " (" + language + ")"})
	}
	return e
}

func (e *elanWriter) Write(r Record) error {
	texts := [2]string{r.Source, r.Target}
	var words []string
	if e.signed >= 0 {
		words, texts[e.signed] = strings.Fields(texts[e.signed]), ""
	}
	whole := interval{e.now, e.now + float64(signTime*max(1, len(words)))}
	for side, text := range texts {
		e.tiers[side].add(whole, text)
	}
	for i, word := range words {
		e.addSign(parseSign(word), interval{whole.at(i, len(words)), whole.at(i+1, len(words))})
	}
	e.now = whole.end + sentencePause
	return nil
}

// addSign lets the features of one tier divide the sign's time.
func (e *elanWriter) addSign(s sign, v interval) {
	e.tiers[e.signed].add(v, s.gloss)
	counts, done := map[string]int{}, map[string]int{}
	for _, feature := range s.features {
		counts[feature.Name]++
	}
	for _, feature := range s.features {
		name := feature.Name
		if e.features[name] == nil {
			e.features[name] = &tier{name: name}
			e.tiers = append(e.tiers, e.features[name])
		}
		e.features[name].add(interval{v.at(done[name], counts[name]), v.at(done[name]+1, counts[name])}, feature.Value)
		done[name]++
	}
}

func (t *tier) add(v interval, value string) {
	if strings.TrimSpace(value) != "" {
		t.annotations = append(t.annotations, &annotation{interval: v, value: value})
	}
}

func (e *elanWriter) Close() error {
	const linguisticType = "default-lt"
	times, count := e.numberSlots()
	var b xmlBuffer
	b.raw(xmlHeader)
	// The date is required, and is fixed so that the same text gives the same bytes.
	b.raw("<", elanRoot, ` AUTHOR="" DATE="1970-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0"`,
		` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">`, "\n",
		`  <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">`, "\n")
	for _, p := range []Property{{"lastUsedAnnotationId", strconv.Itoa(count)}, {elanTiersProperty, e.nameTiers()}, {elanFromProperty, e.languages[0]}, {elanToProperty, e.languages[1]}} {
		b.line("    ", "PROPERTY", p.Value, "NAME", p.Name)
	}
	b.raw("  </HEADER>\n  <TIME_ORDER>\n")
	slot := func(i int) string { return "ts" + strconv.Itoa(i+1) }
	for i, time := range times {
		b.line("    ", "TIME_SLOT", "", "TIME_SLOT_ID", slot(i), "TIME_VALUE", strconv.FormatFloat(time, 'f', 0, 64))
	}
	b.raw("  </TIME_ORDER>\n")
	for _, t := range e.tiers {
		b.raw("  ")
		b.open("TIER", "LINGUISTIC_TYPE_REF", linguisticType, "TIER_ID", t.name)
		for _, a := range t.annotations {
			b.raw("\n    <ANNOTATION>")
			b.open("ALIGNABLE_ANNOTATION", "ANNOTATION_ID", a.id, "TIME_SLOT_REF1", slot(a.slots[0]), "TIME_SLOT_REF2", slot(a.slots[1]))
			b.element("ANNOTATION_VALUE", a.value)
			b.raw("</ALIGNABLE_ANNOTATION></ANNOTATION>")
		}
		b.raw("\n  </TIER>\n")
	}
	b.line("  ", "LINGUISTIC_TYPE", "", "GRAPHIC_REFERENCES", "false", "LINGUISTIC_TYPE_ID", linguisticType, "TIME_ALIGNABLE", "true")
	b.raw("</", elanRoot, ">\n")
	return b.flush(e.w)
}

// numberSlots gives each annotation an id and two slots of its own, so that it can be moved alone in
// ELAN. It returns the times of the slots, which ascend, and the number of annotations.
func (e *elanWriter) numberSlots() (times []float64, count int) {
	for _, t := range e.tiers {
		for _, a := range t.annotations {
			times = append(times, a.start, a.end)
		}
	}
	slices.Sort(times)
	taken := map[float64]int{}
	for _, t := range e.tiers {
		for _, a := range t.annotations {
			count++
			a.id = "a" + strconv.Itoa(count)
			for i, time := range [...]float64{a.start, a.end} {
				first, _ := slices.BinarySearch(times, time)
				a.slots[i] = first + taken[time]
				taken[time]++
			}
		}
	}
	return times, count
}

// nameTiers makes the names distinct, and returns the choice of tiers that reads the file.
func (e *elanWriter) nameTiers() string {
	var sides [2]string
	for side, t := range e.tiers[:2] {
		for e.features[t.name] != nil || side == 1 && t.name == sides[0] {
			t.name += "'"
		}
		sides[side] = t.name
	}
	for _, t := range e.tiers[2:] {
		sides[e.signed] += "+" + t.name
	}
	return sides[0] + "," + sides[1]
}
