package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/precedent-mt/precedent/internal/testenv"
)

var xmlFormats = []string{"tmx", "xliff", "xliff2"}

func readXMLText(text string, o Options) (records []Record, err error) {
	for r, err := range ReadFrom(strings.NewReader(text), "f", o) {
		if err != nil {
			return nil, err
		}
		records = append(records, r)
	}
	return records, nil
}

// writeXMLText fails unless encoding/xml takes what was written.
func writeXMLText(t rapid.TB, name string, records ...Record) string {
	var b bytes.Buffer
	f, _ := Named(name)
	w := f.NewWriter(&b, "en", "de")
	for _, r := range records {
		if err := w.Write(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	for d := xml.NewDecoder(bytes.NewReader(b.Bytes())); ; {
		if _, err := d.Token(); errors.Is(err, io.EOF) {
			return b.String()
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, b.String())
		}
	}
}

func wrapTMX(units string) string {
	return `<tmx version="1.4"><header srclang="en"/><body>` + units + `</body></tmx>`
}

// unitTMX takes languages and segments in turn.
func unitTMX(variants ...string) string {
	unit := "<tu>"
	for ; len(variants) > 0; variants = variants[2:] {
		unit += `<tuv xml:lang="` + variants[0] + `"><seg>` + variants[1] + "</seg></tuv>"
	}
	return unit + "</tu>"
}

func TestXMLExportLosesNothing(t *testing.T) {
	word := rapid.SampledFrom([]string{"a", " ", "\t", "\r\n", "\x1b", "\x00", "\uffff", "<&>\"'", "]]>", "_x001B_", "_x0041", "😀", "<g9>"})
	text := rapid.Map(rapid.SliceOfN(word, 0, 4), func(words []string) string { return strings.Join(words, "") })
	testenv.Property(t, func(t *rapid.T) {
		draw := func() string { return text.Draw(t, "text") }
		opening, closing, lone := Code{Tag: "<g1>", Data: draw(), Type: "bold"}, Code{Tag: "</g1>", Data: draw()}, Code{Tag: "<x2/>", Data: draw(), Type: "icon"}
		want := Record{
			Source: draw() + "<g1>one</g1><x2/>" + draw(), SourceCodes: []Code{opening, closing, lone},
			Target: draw() + "<x2/><g1>eins</g1>", TargetCodes: []Code{lone, opening, closing},
			From: "en", To: "de", Origin: draw(), Document: draw(), Context: draw(), Position: 7, Weight: 0.3,
			CreatedBy: draw(), ChangedBy: draw(), Created: time.Unix(1e9, 0).UTC(), Date: time.Unix(2e9, 0).UTC(),
			Notes: []string{draw(), draw()}, Properties: []Property{{"tmx:tuid", "4"}, {"client", draw()}, {"client", draw()}},
		}
		// Each format is given what the one before gave back.
		got := want
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(xmlFormats), 1, 4).Draw(t, "formats") {
			records, err := readXMLText(writeXMLText(t, name, got), Options{})
			if err != nil || len(records) != 1 {
				t.Fatalf("%s: %v, %v", name, records, err)
			}
			got = records[0]
		}
		got.Line = 0
		for _, codes := range [][]Code{got.SourceCodes, got.TargetCodes} {
			for i := range codes {
				codes[i].Markup, codes[i].Format = "", ""
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got  %#v\nwant %#v", got, want)
		}
	})
}

func TestTMXCodes(t *testing.T) {
	for _, c := range [][4]string{
		{`<bpt i="7" x="5">[</bpt>a<ept i="7">]</ept><ph x="1"/>`, `<ph x="1"/><bpt i="1" x="5">[</bpt>b<ept i="1">]</ept>`, "<g1>a</g1><x2/>", "<x2/><g1>b</g1>"},
		{`a<ph>A</ph><ph>B</ph>`, `b<ph>B</ph><ph>C</ph><ph>A</ph>`, "a<x1/><x2/>", "b<x2/><x3/><x1/>"},
		{`<bpt i="1"/>a<bpt i="2"/><ept i="1"/><ept i="2"/>`, `b`, "<g1>a<x2/></g1><x3/>", "b"},
		{`<hi>a<it pos="begin"/></hi> &lt;g1&gt;`, `<hi>b</hi>`, "<g2>a<x3/></g2> <g1>", "<g2>b</g2>"},
	} {
		got, err := readXMLText(wrapTMX(unitTMX("en", c[0], "de", c[1])), Options{})
		if err != nil || got[0].Source != c[2] || got[0].Target != c[3] {
			t.Errorf("%s: got %+v, %v", c[0], got, err)
		} else if written := writeXMLText(t, "tmx", got...); !strings.Contains(written, c[0]) {
			t.Errorf("%s came back as\n%s", c[0], written)
		}
	}
}

func TestTMXLanguages(t *testing.T) {
	file := wrapTMX(unitTMX("de-AT", "Jänner", "fr", "janvier", "EN_us", "January", "DE-de", "Januar") + unitTMX("en-US", "May", "fr-CA", "mai"))
	for _, c := range [][3]string{
		{"en", "de", "January=Januar ="}, {"", "de-at", "January=Jänner ="}, {"fr", "en", "janvier=January mai=May"}, {"en", "fr-CA", "= May=mai"},
		{"", "", "several pairs"}, {"en", "ja", "nothing from en to ja"},
	} {
		records, err := readXMLText(file, Options{From: c[0], To: c[1]})
		var pairs []string
		for _, r := range records {
			pairs = append(pairs, r.Source+"="+r.Target)
		}
		if got := strings.Join(pairs, " "); got != c[2] && (err == nil || !strings.Contains(err.Error(), c[2]) || !strings.Contains(err.Error(), "en-US to fr-CA")) {
			t.Errorf("%s to %s: got %q, %v", c[0], c[1], got, err)
		}
	}
}

func TestXMLEncodings(t *testing.T) {
	const target = "schließen €"
	for _, c := range []struct {
		declared string
		encoding encoding.Encoding
	}{
		{"windows-1252", charmap.Windows1252}, {"ISO-8859-15", charmap.ISO8859_15}, {"UTF-16", unicode.UTF8}, {"UTF-8", unicode.UTF8BOM},
		{"UTF-8", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}, {"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		clean := `<?xml version="1.0" encoding="` + c.declared + "\"?>\r\n" + wrapTMX(unitTMX("en", "close", "de", target))
		data, _ := c.encoding.NewEncoder().String(clean)
		if got, err := readXMLText(data, Options{}); err != nil || got[0].Target != target {
			t.Errorf("%v: got %+v, %v", c, got, err)
		}
		text, charset, err := DecodeDocument([]byte(data), "f", "", XMLEncoding([]byte(data)))
		want, _ := c.encoding.NewEncoder().String(clean + "ß")
		if again, _ := charset.Encode(text + "ß"); err != nil || text != clean || string(again) != want {
			t.Errorf("%v: as a document, got %q, %v", c, again, err)
		}
	}
	for _, start := range []string{"", `<?xml version="1.0" encoding="shift_jis"?>`} {
		if _, err := readXMLText(start+"\n"+wrapTMX(unitTMX("en", "for", "de", "f\xff r")), Options{}); err == nil || !strings.Contains(err.Error(), "line 2") || !strings.Contains(err.Error(), "--encoding") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRealXMLFiles(t *testing.T) {
	for _, line := range testenv.Lines(t, "formats/expected.tsv") {
		row := strings.Split(line, "\t")
		if !strings.HasPrefix(row[0], "tmx/") && !strings.HasPrefix(row[0], "xliff") {
			continue
		}
		var usable []Record
		for r, err := range Read(testenv.Data(t, "formats/"+row[0]), Options{From: row[1], To: strings.TrimPrefix(row[2], "-")}) {
			if err != nil && row[3] != "0" {
				t.Error(err)
			}
			if r.Skip == "" && strings.TrimSpace(r.Source) != "" && strings.TrimSpace(r.Target) != "" {
				usable = append(usable, r)
			}
		}
		if strconv.Itoa(len(usable)) != row[3] {
			t.Errorf("%s: got %d pairs", line, len(usable))
		}
		for _, name := range xmlFormats {
			again, err := readXMLText(writeXMLText(t, name, usable...), Options{})
			if err != nil || len(again) != len(usable) {
				t.Fatalf("%s as %s: %d pairs, %v", row[0], name, len(again), err)
			}
			for i, r := range again {
				if r.Source != usable[i].Source || r.Target != usable[i].Target || r.Context != usable[i].Context {
					t.Errorf("%s as %s: %+v came back as %+v", row[0], name, usable[i], r)
				}
			}
		}
	}
}

func TestTranslateToolkitReadsOurFiles(t *testing.T) {
	const python = "/usr/bin/python3" // the one for which Debian installs it
	if exec.CommandContext(t.Context(), python, "-c", "import translate.storage.tmx").Run() != nil {
		t.Skip("translate-toolkit is not installed")
	}
	for _, name := range []string{"tmx", "xliff"} {
		path := filepath.Join(t.TempDir(), "memory."+name)
		records := []Record{{Source: "a < b\x1b", Target: "größer & mehr", Notes: []string{"\x07"}}, {Source: "two", Target: "zwei"}}
		if err := os.WriteFile(path, []byte(writeXMLText(t, name, records...)), 0o600); err != nil {
			t.Fatal(err)
		}
		const script = "import sys; from translate.storage import factory; print([(u.source, u.target) for u in factory.getobject(sys.argv[1]).units])"
		got, err := exec.CommandContext(t.Context(), python, "-X", "utf8", "-c", script, path).CombinedOutput()
		if want := "[('a < b', 'größer & mehr'), ('two', 'zwei')]\n"; err != nil || string(got) != want {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

// FuzzTMXAndXLIFF holds that what can be read can be written in each format.
func FuzzTMXAndXLIFF(f *testing.F) {
	f.Add(wrapTMX(unitTMX("en", `<bpt i="1" x="1">b</bpt>a<ept i="1"/><hi>c</hi>`, "de", `<ph>x<sub>y</sub></ph>b`)))
	f.Add(`<xliff><file><trans-unit><source><g id="1">a</g><bx id="2"/></source><seg-source><mrk mtype="seg" mid="1">a</mrk></seg-source><target>b</target></trans-unit></file></xliff>`)
	f.Add(`<xliff><unit><originalData><data id="d">x</data></originalData><segment><source><pc id="1" dataRefStart="d">a</pc><cp hex="1"/></source><target>b<ec startRef="1"/></target></segment></unit></xliff>`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range xmlFormats[:2] {
			records, _ := readXMLText(text, Options{Format: name})
			for _, name := range xmlFormats {
				if again, err := readXMLText(writeXMLText(t, name, records...), Options{}); err != nil || len(again) != len(records) {
					t.Errorf("as %s, %d of %d records: %v", name, len(again), len(records), err)
				}
			}
		}
	})
}

func BenchmarkReadTMX(b *testing.B) {
	text := wrapTMX(strings.Repeat(unitTMX("en", `Open the <ph x="1">&lt;br/></ph>file that you chose`, "de", `Die gewählte <ph x="1">&lt;br/></ph>Datei öffnen`)+"\n", 10_000))
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		for _, err := range ReadFrom(strings.NewReader(text), "f", Options{}) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
