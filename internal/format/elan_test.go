package format

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// elanText makes a file of slots, "-" for one with no value, and of tiers. A tier is its name, its
// parent, and annotations such as "0-2 value", or "a>parent<previous value".
func elanText(slots string, tiers ...[]string) string {
	text := "<ANNOTATION_DOCUMENT><TIME_ORDER>\n"
	for i, value := range strings.Fields(slots) {
		text += fmt.Sprintf(`<TIME_SLOT TIME_SLOT_ID="%d" TIME_VALUE="%s"/>`, i, strings.TrimPrefix(value, "-"))
	}
	text += "</TIME_ORDER>"
	for _, t := range tiers {
		text += fmt.Sprintf("\n<TIER TIER_ID=%q PARENT_REF=%q>", t[0], t[1])
		for _, a := range t[2:] {
			place, value, _ := strings.Cut(a, " ")
			value = "<ANNOTATION_VALUE>" + value + "</ANNOTATION_VALUE>"
			if id, rest, refers := strings.Cut(place, ">"); refers {
				parent, previous, _ := strings.Cut(rest, "<")
				text += fmt.Sprintf("<REF_ANNOTATION ANNOTATION_ID=%q ANNOTATION_REF=%q PREVIOUS_ANNOTATION=%q>%s</REF_ANNOTATION>", id, parent, previous, value)
			} else {
				start, end, _ := strings.Cut(place, "-")
				text += fmt.Sprintf("<ALIGNABLE_ANNOTATION ANNOTATION_ID=%q TIME_SLOT_REF1=%q TIME_SLOT_REF2=%q>%s</ALIGNABLE_ANNOTATION>", t[0]+start, start, end, value)
			}
		}
		text += "</TIER>"
	}
	return text + "</ANNOTATION_DOCUMENT>"
}

func hare() string {
	return elanText("0 - - 900 300 620 1000 1100 1200 2000 2100",
		[]string{"Parts", "Gloss", "p2>Gloss0<p1 second", "p1>Gloss0< first", "p3>Gloss2< "},
		[]string{"English", "", "0-3 The hare takes off.", "6-8 Dark."},
		[]string{"Gloss", "English", "0-1 running hare", "1-2 FLASH", "2-3 GONE", "6-7 DARK"},
		[]string{"Gloss+LH, left", "", "7-8 NIGHT", "9-10 STRAY"},
		[]string{"Brows", "", "0-5 f"},
		[]string{"Cheeks", "", "4-5 p|q"})
}

func TestELANTiers(t *testing.T) {
	for tiers, want := range map[string]string{
		"English,Gloss":               "The hare takes off. → running␣hare FLASH GONE; Dark. → DARK",
		"Gloss+Cheeks+Brows, English": "running␣hare|Brows=f FLASH|Brows=f|Cheeks=p¦q GONE → The hare takes off.; DARK → Dark.",
		"English,Gloss+Parts":         "The hare takes off. → running␣hare|Parts=first|Parts=second FLASH GONE; Dark. → DARK",
		"English,Parts":               "The hare takes off. → first second; Dark. → ",
		"English,Gloss+Gloss+LH, left": "The hare takes off. → running␣hare FLASH GONE; Dark. → DARK |Gloss+LH,␣left=NIGHT; " +
			" → annotation outside any sentence",
	} {
		records, err := readXMLText(hare(), Options{Columns: tiers, From: "en", To: "dse"})
		var got []string
		for _, r := range records {
			got = append(got, r.Source+" → "+r.Target+r.Skip)
		}
		if err != nil || strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, %v", tiers, got, err)
		}
	}
}

func TestELANErrors(t *testing.T) {
	a := []string{"A", "", "0-1 x"}
	for _, c := range [][3]string{
		{hare(), "English,Mouth", `there is no tier "Mouth"; it has "Parts", "English", "Gloss",`},
		{hare(), "", "the tiers to read are not named"},
		{hare(), "English", "one source and one target"},
		{hare(), "English,Gloss,Brows", "one source and one target"},
		{elanText("0 soon", a), "A,A", `line 2: "soon" is not a time`},
		{elanText("0", a), "A,A", `line 3: there is no time slot "1"`},
		{elanText("0 1", a, []string{"B", "B"}), "A,B", `line 4: the parent "B" of the tier "B"`},
		{elanText("0 1", a, []string{"B", "A", "b>lost< x"}), "A,B", `line 4: no tier above "B" has the annotation "lost"`},
	} {
		if _, err := readXMLText(c[0], Options{Columns: c[1]}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestOverlappingAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		var signs []sign
		for now := 0.0; now < 20; now = signs[len(signs)-1].end {
			start := now + float64(random.IntN(3))
			signs = append(signs, sign{interval: interval{start, start + float64(1+random.IntN(4))}})
		}
		v := interval{start: float64(random.IntN(25))}
		v.end = v.start + float64(1+random.IntN(8))
		first, end, most := overlapping(signs, v)
		for i, s := range signs {
			if shared := v.shared(s.interval); shared > 0 != (first <= i && i < end) || shared > 0 && shared > v.shared(signs[most].interval) {
				t.Fatalf("%v in %v: got %d to %d, most %d", v, signs, first, end, most)
			}
		}
	}
}

func writeELAN(t *testing.T, from, to string, records []Record) string {
	var b bytes.Buffer
	w := newELANWriter(&b, from, to)
	for _, r := range records {
		if err := w.Write(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(b.Bytes(), new(struct{})); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestELANIsReadAsWritten(t *testing.T) {
	records := []Record{
		{Source: "The hare & <the> flash.", Target: "running␣hare|Brows=f|Eye␣gaze=a=b|Eye␣gaze=c FLASH|Brows=f |Text␣(en)=x"},
		{Source: "Dark.", Target: "DARK"},
	}
	for _, languages := range [][2]string{{"en", "dse"}, {"dse", "en"}, {"bfi", "dse"}, {"en", "de"}} {
		want := slices.Clone(records)
		for i, r := range want {
			if languages[1] == "en" {
				want[i].Source, want[i].Target = r.Target, r.Source
			}
		}
		got, err := readXMLText(writeELAN(t, languages[0], languages[1], want), Options{})
		if err != nil || !slices.EqualFunc(got, want, func(a, b Record) bool {
			return a.Source == b.Source && a.Target == b.Target && [2]string{a.From, a.To} == languages
		}) {
			t.Errorf("%v: got %+v, %v", languages, got, err)
		}
	}
}

func TestRealELANFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"elan-example", "W-Spch,W-Words", "so you go out of the Institute to the Saint Anna Straat"},
		{"turkish-interlinear", "P-Trans,P-Morph", "dün akşam koş a koş a ev e gel di m"},
	} {
		records, err := collect(Read(testenv.Data(t, "signs/eaf/"+c[0]+".eaf"), Options{Columns: c[1]}))
		if err != nil || len(records) == 0 || records[0].Target != c[2] {
			t.Errorf("%s: got %+v, %v", c[0], records, err)
		}
	}
}

func FuzzELAN(f *testing.F) {
	f.Add(hare(), "English,Gloss+Parts+Brows")
	f.Add(elanText("- - -", []string{"A", "", "0-1 x", "1-0 y", "2-2 z"}), "A,A+A")
	f.Fuzz(func(t *testing.T, file, tiers string) {
		records, err := readXMLText(file, Options{Format: "eaf", Columns: tiers})
		if err != nil && !strings.HasPrefix(err.Error(), "f") {
			t.Errorf("the error does not name the file: %v", err)
		}
		writeELAN(t, "en", "sgn", records)
	})
}
