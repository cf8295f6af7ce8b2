package document

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// fillXLIFF gives the open segments their source with a star before it, and holds that
// the result can be read, and has nothing left to do.
func fillXLIFF(t *testing.T, data []byte, result Result) []byte {
	t.Helper()
	d, err := readXLIFF(data, Options{Name: "f"})
	if err != nil {
		t.Fatal(err)
	}
	results := make([]Result, len(d.Segments()))
	var unchanged, filled bytes.Buffer
	if err := d.Write(&unchanged, results); err != nil || !bytes.Equal(unchanged.Bytes(), data) {
		t.Fatalf("with nothing translated it changed: %v", err)
	}
	for i, s := range d.Segments() {
		results[i] = result
		results[i].Text = "★" + s.Text
	}
	if err := d.Write(&filled, results); err != nil {
		t.Fatal(err)
	}
	again, err := readXLIFF(filled.Bytes(), Options{Name: "f"})
	if err != nil || len(again.Segments()) != len(results) || slices.ContainsFunc(again.Segments(), func(s Segment) bool { return !s.Done }) {
		t.Fatalf("%v in\n%s", err, filled.Bytes())
	}
	return filled.Bytes()
}

func importedStars(t *testing.T, data []byte) (n int) {
	t.Helper()
	for r, err := range format.ReadFrom(bytes.NewReader(data), "f", format.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		if r.Skip == "" && strings.Contains(r.Target, "★") {
			n++
		}
	}
	return n
}

// In a case, «old¦new» is a stretch that is to change.
var xliffCases = map[string]string{
	"1.2": `<xliff version="1.2"><file source-language="en" target-language="de"><body>
  <trans-unit id='1'>
    <source>A &amp; <g id='7'>b</g><ph id="2">&#60;br></ph></source>«¦
    <target state="needs-review-translation" state-qualifier="mt-suggestion">★A &amp; <g id='7'>b</g><ph id="2">&#60;br></ph></target>
    <alt-trans match-quality="85" origin="Precedent"><target>★A &amp; <g id='7'>b</g><ph id="2">&#60;br></ph></target></alt-trans>»
  </trans-unit>
  <trans-unit id="2"><source>OK</source><target>OK</target></trans-unit>
  <trans-unit id="3"><source>c</source><target state=«"new">c¦"needs-review-translation" state-qualifier="mt-suggestion">★c»</target><note>n</note>«¦<alt-trans match-quality="85" origin="Precedent"><target>★c</target></alt-trans>»</trans-unit>
  <group translate="no"><trans-unit id="4"><source>d</source></trans-unit></group>
</body></file></xliff>`,
	"Trados": `<xliff><file><trans-unit><source>A. B. C.</source>` +
		`<seg-source><g id="1"><mrk mtype="seg" mid="1">A.</mrk> <mrk mtype="seg" mid="2">B.</mrk></g></seg-source>` +
		`«¦<target><g id="1"><mrk mtype="seg" mid="1">★A.</mrk> <mrk mtype="seg" mid="2"></mrk></g></target>»` +
		`<sdl:seg-defs><sdl:seg id="1"«¦ conf="Draft" origin="mt" origin-system="Precedent" percent="85"»/><sdl:seg id="2" locked="true"/></sdl:seg-defs></trans-unit>` +
		`<trans-unit><source/><seg-source><mrk mtype="seg" mid="3">C.</mrk><mrk mtype="seg" mid="4">D.</mrk></seg-source>` +
		`<target><mrk mtype="seg" mid="3">Zeh.</mrk><mrk mtype="seg" mid="4"«/>¦>★D.</mrk>»</target>` +
		`<sdl:seg-defs><sdl:seg id="3" conf="Translated"/><sdl:seg id="4"«¦ conf="Draft" origin="mt" origin-system="Precedent" percent="85"»/></sdl:seg-defs></trans-unit></file></xliff>`,
	"memoQ": `<?xml version="1.0" encoding="us-ascii"?><xliff><file><trans-unit mq:status=«"NotStarted"¦"MachineTranslated" mq:percent="85"»><source>a</source>` +
		`<target«/>¦ state="needs-review-translation" state-qualifier="mt-suggestion">&#x2605;a</target>»</trans-unit>` +
		`<trans-unit mq:status="NotStarted" mq:locked="locked"><source>b</source></trans-unit></file></xliff>`,
	"2.0": `<xliff version="2.0" srcLang="en"><file><unit id="1">«¦<mtc:matches xmlns:mtc="urn:oasis:names:tc:xliff:matches:2.0">` +
		`<mtc:match ref="#s" type="mt" origin="Precedent" similarity="85"><source>a</source><target>★a</target></mtc:match></mtc:matches>»` +
		`<segment id="s"«¦ state="initial" subState="precedent:needs-review"»><source><pc id="1">a</pc><mrk id="m" translate="no">X</mrk></source>` +
		`«¦<target>★<pc id="1">a</pc><mrk id="m" translate="no">X</mrk></target>»</segment><ignorable><source> </source></ignorable></unit>` +
		`<unit id="2" translate="no"><segment><source>b</source></segment></unit></file></xliff>`,
}

func xliffSides(c string) (before, after string) {
	for _, part := range strings.SplitAfter(c, "»") {
		same, change, _ := strings.Cut(strings.TrimSuffix(part, "»"), "«")
		was, is, _ := strings.Cut(change, "¦")
		before, after = before+same+was, after+same+is
	}
	return before, after
}

func TestXLIFFIsFilledAndMarked(t *testing.T) {
	for name, c := range xliffCases {
		for _, end := range []string{"\n", "\r\n"} {
			before, want := xliffSides(strings.ReplaceAll(c, "\n", end))
			got := fillXLIFF(t, []byte(before), Result{Score: 85})
			if string(got) != want {
				t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
			}
			if importedStars(t, got) > 0 {
				t.Errorf("%s: machine output is imported", name)
			}
			confirm := strings.NewReplacer("needs-review-translation", "translated", `"Draft"`, `"Translated"`, `"initial"`, `"reviewed"`)
			if importedStars(t, []byte(confirm.Replace(want))) == 0 || importedStars(t, fillXLIFF(t, []byte(before), Result{Exact: true, Score: 100})) == 0 {
				t.Errorf("%s: a person's translation is not imported", name)
			}
		}
	}
}

func TestXLIFFTakesOnlySoundTags(t *testing.T) {
	d, err := readXLIFF([]byte(`<xliff><file><trans-unit><source><g id="a">a</g><g id="b">b</g></source></trans-unit></file></xliff>`), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"<g2>b<g1>a</g1></g2>": true, "<g1>a<g2></g1>b</g2>": false, "<g1>a</g1>": false, "</g1>a<g1><g2></g2>": false, "<g1></g1><g2></g2><x3/>": false,
	} {
		if d.Accepts(0, text) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}

func TestRealXLIFFDocuments(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, "formats"), "xliff?", "*"))
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if importedStars(t, fillXLIFF(t, data, Result{Score: 70})) > 0 {
				t.Error("machine output is imported")
			}
		})
	}
}

func FuzzXLIFF(f *testing.F) {
	for _, c := range xliffCases {
		before, _ := xliffSides(c)
		f.Add([]byte(before), false)
	}
	f.Add([]byte(`<xliff><trans-unit><seg-source><mrk mtype="seg">a</mrk><mrk mtype="seg">b</mrk></seg-source><target><mrk mtype="seg"/></target></trans-unit></xliff>`), true)
	f.Add([]byte(`<xliff><trans-unit><seg-source><mrk mtype="seg">a</mrk><mrk mtype="seg"/></seg-source></trans-unit></xliff>`), false)
	f.Fuzz(func(t *testing.T, data []byte, exact bool) {
		if _, err := readXLIFF(data, Options{}); err == nil {
			fillXLIFF(t, data, Result{Exact: exact})
		}
	})
}
