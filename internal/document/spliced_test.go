package document

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/precedent-mt/precedent/internal/sentence"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// A splicedCase is a document, its segments, and what it becomes in capitals.
type splicedCase struct {
	format, source string
	segments       []string
	capitals       string
}

func splicedCases() []splicedCase {
	return []splicedCase{
		{"lines", " one. Two\r\n\r\n12\nthree", []string{"one. Two", "three"}, " ONE. TWO\r\n\r\n12\nTHREE"},
		{
			"text", "Title\n=====\n\n  A line that is wrapped at about\n  forty columns. It ends here.\n\n- item\n2. other\tcell\n\nRegards,\nAda\n",
			[]string{"Title", "A line that is wrapped at about forty columns.", "It ends here.", "item", "other", "cell", "Regards,", "Ada"},
			"TITLE\n=====\n\n  A LINE THAT IS WRAPPED AT ABOUT\n  FORTY COLUMNS. IT ENDS HERE.\n\n- ITEM\n2. OTHER\tCELL\n\nREGARDS,\nADA\n",
		},
		{"text", "これは折り返された長い行でありまだ\n続きます。次の文です。", []string{"これは折り返された長い行でありまだ続きます。", "次の文です。"}, "これは折り返された長い行でありまだ\n続きます。次の文です。"},
		{
			"html", "<title>a &amp; b</title><script>if (a<b) c()</script><p>See <a href=x title='it&#39;s'>the\n  page</a>. Run <code>a <i>b</i></code> now<br>next<pre>kept</pre>",
			[]string{"a & b", "See <g1>the page</g1>.", "it's", "Run <x1/> now", "next"},
			"<title>A &amp; B</title><script>if (a<b) c()</script><p>SEE <a href=x title='IT&#39;S'>THE PAGE</a>. RUN <code>a <i>b</i></code> NOW<br>NEXT<pre>kept</pre>",
		},
		{
			"html", `<p translate=no>kept<b translate=yes>asked</b><p><b>One. Two.</b><li>a <i>b<li><img alt=cat><input placeholder="x"><!-- no --><?php f() ?>`,
			[]string{"asked", "One.", "Two.", "a", "b", "cat", "x"},
			`<p translate=no>kept<b translate=yes>ASKED</b><p><b>ONE. TWO.</b><li>A <i>B<li><img alt=CAT><input placeholder="X"><!-- no --><?php f() ?>`,
		},
		{"html", "<meta charset=iso-8859-1><p>\xe4\xff &lt;g1&gt;<p>\xe4\xb5", []string{"äÿ <g1>", "äµ"}, "<meta charset=iso-8859-1><p>\xe4\xff &lt;g1&gt;<p>\xc4&#924;"},
		{
			"markdown", "---\ntitle: kept\n---\n# Head {#id}\n\n> [!NOTE]\n> Some **bold _and_** `code`\n> in [a link](u \"t\"). See [ref].\n\n    kept\n\n[ref]: u\n",
			[]string{"Head", "Some <g1>bold <g2>and</g2></g1> <x3/> in <g4>a link</g4>.", "See <g1>ref</g1>."},
			"---\ntitle: kept\n---\n# HEAD {#id}\n\n> [!NOTE]\n> SOME **BOLD _AND_** `code` IN [A LINK](u \"t\"). SEE [REF][ref].\n\n    kept\n\n[ref]: u\n",
		},
		{
			"markdown", "- [x] done \\* a_b  \n  ![alt](p) at http://a.b/c_d\n\n| a | b \\| c |\n|---|---|\n| <b>x</b> y | ~~z~~ |\n\n<div>\nblock\n</div>\n\n```\nkept\n```\n",
			[]string{"done * a_b", "<g1>alt</g1> at <x2/>", "a", "b | c", "<g1>x</g1> y", "z", "block"},
			"- [x] DONE \\* A_B  \n  ![ALT](p) AT http://a.b/c_d\n\n| A | B \\| C |\n|---|---|\n| <b>X</b> Y | ~~Z~~ |\n\n<div>\nBLOCK\n</div>\n\n```\nkept\n```\n",
		},
		{
			"json", `{"a": {"b": ["say \"hi\"\n\u00e4", 1]}, "@a": {"description": "kept"}, "n": "got {n, plural, one {# file} other {# files}} by {0}", "v": "x | y"}`,
			[]string{"say \"hi\"\nä", "got <x1/> by {0}", "<x1/> file", "<x1/> files", "x", "y"},
			`{"a": {"b": ["SAY \"HI\"\nÄ", 1]}, "@a": {"description": "kept"}, "n": "GOT {n, plural, one {# FILE} other {# FILES}} BY {0}", "v": "X | Y"}`,
		},
		{"json", `{"k": {"message": "hi $1", "description": "kept"}}`, []string{"hi $1"}, `{"k": {"message": "HI $1", "description": "kept"}}`},
		{
			"srt", "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}A first line that is much too long for\r\n<i>two</i> to fit\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n- Yes\r\n- No\r\n",
			[]string{"A first line that is much too long for <g1>two</g1> to fit", "Yes", "No"},
			"1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}A FIRST LINE THAT IS MUCH\r\nTOO LONG FOR <i>TWO</i> TO FIT\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n- YES\r\n- NO\r\n",
		},
	}
}

func readSpliced(name, source string) (Document, error) {
	f, err := Find(name)
	if err != nil {
		return nil, err
	}
	return f.Read([]byte(source), Options{Sentences: sentence.Abbreviations{}.Split})
}

// respliced returns a document's segments, and the document with each translated.
func respliced(t rapid.TB, name, source string, translate func(string) string) (segments []string, written string) {
	t.Helper()
	doc, err := readSpliced(name, source)
	if err != nil {
		t.Fatalf("%s %q: %v", name, source, err)
	}
	var results []Result
	for _, segment := range doc.Segments() {
		segments, results = append(segments, segment.Text), append(results, Result{Text: translate(segment.Text)})
	}
	var out bytes.Buffer
	if err := doc.Write(&out, results); err != nil {
		t.Fatalf("%s %q: %v", name, source, err)
	}
	return segments, out.String()
}

func inCapitals(text string) string {
	return strings.NewReplacer("<G", "<g", "</G", "</g", "<X", "<x").Replace(strings.ToUpper(text))
}

func noTranslation(string) string { return "" }

func TestSplicedFormats(t *testing.T) {
	for _, c := range splicedCases() {
		segments, written := respliced(t, c.format, c.source, inCapitals)
		if !slices.Equal(segments, c.segments) || written != c.capitals {
			t.Errorf("%s: got\n%q\n%q\nwant\n%q\n%q", c.format, segments, written, c.segments, c.capitals)
		}
		if strings.Contains(c.source, "charset") {
			continue
		}
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(c.source)
		for _, source := range []string{wide, "\ufeff" + c.source, strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace(c.source), strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace(c.source)} {
			if segments, written := respliced(t, c.format, source, noTranslation); !slices.Equal(segments, c.segments) || written != source {
				t.Errorf("%s %q: got %q and %q", c.format, source, segments, written)
			}
		}
	}
}

func TestOnlyTranslatedSentencesChange(t *testing.T) {
	_, got := respliced(t, "html", "<p>One&#33;\n Two  <b>be</b>.\tThree&hellip;", func(text string) string {
		return map[string]string{"Two <g1>be</g1>.": "<g1>B</g1> zwei."}[text]
	})
	if want := "<p>One&#33;\n <b>B</b> zwei.\tThree&hellip;"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnfitTranslationsAreNotWritten(t *testing.T) {
	for _, c := range [][3]string{
		{"html", "a <b>b</b>", "no tags"},
		{"html", "a <b>b</b>", "</g1>a<g1>"},
		{"html", "a <b>b</b>", "<g1>a</g1><x2/>"},
		{"html", "a <b>b</b> <i>c</i>", "<g1>a<g2>b</g1>c</g2>"},
		{"json", `["a {name}"]`, "b {Name}"},
		{"json", `["a"]`, "b | c"},
		{"json", `["a"]`, "$b$"},
		{"json", `["{n, plural, other {a}}"]`, "b}"},
		{"json", `["{n, plural, other {a}}"]`, "# b"},
	} {
		if _, got := respliced(t, c[0], c[1], func(string) string { return c[2] }); got != c[1] {
			t.Errorf("%q in %q gives %q", c[2], c[1], got)
		}
	}
}

func TestMarksStayMarks(t *testing.T) {
	for _, c := range [][4]string{
		{"markdown", "a **b**", "x<g1> y </g1>z", "x **y** z"},
		{"markdown", "a _b_", "x<g1>y</g1>z", "x _y_ z"},
		{"markdown", "a [b](u)", "x!<g1>y</g1>", `x\![y](u)`},
		{"markdown", "`a` b `c`", "x <x1/><x2/>", "x `a` `c`"},
		{"json", `["the {name}"]`, "l'{name}", `["l’{name}"]`},
		{"srt", "0:0:1,0 --> 0:0:2,0\na", "<b>x\n\n--> {\\y}", "0:0:1,0 --> 0:0:2,0\n‹b>x → { \\y}"},
	} {
		if _, got := respliced(t, c[0], c[1], func(string) string { return c[2] }); got != c[3] {
			t.Errorf("%q in %q gives %q, want %q", c[2], c[1], got, c[3])
		}
	}
}

// Whatever a translation holds, reading the document again finds it as the one text.
func TestTranslationsNeverBecomeMarkup(t *testing.T) {
	places := [][2]string{
		{"html", "<p>a</p>"}, {"html", "<title>a</title>"}, {"html", `<img alt="a">`}, {"html", "<img alt='a'>"}, {"html", "<img alt=a>"},
		{"markdown", "a\n"}, {"markdown", "# a\n"}, {"markdown", "> - a\n"}, {"markdown", "| a |\n|---|\n"}, {"markdown", "[a](u)"}, {"json", `{"k": "a"}`},
	}
	bits := append(strings.Split("a ä 1 . ) ( [ ] < > & ; # * _ ` ~ \\ \" = - + ! : / $", " "), " b", "&amp;", "<b>", "</p>", "<!--", "1. c", "- d")
	testenv.Property(t, func(t *rapid.T) {
		for _, place := range places {
			text := strings.TrimSpace(strings.Join(rapid.SliceOfN(rapid.SampledFrom(bits), 0, 8).Draw(t, "text"), "") + "z" + rapid.SampledFrom(bits).Draw(t, "end"))
			_, written := respliced(t, place[0], place[1], func(string) string { return text })
			if place[0] == "json" && messageSyntax.MatchString(text) { // a placeholder that the source lacks
				if written != place[1] {
					t.Fatalf("%q is written as %q, and should be refused", text, written)
				}
				continue
			}
			segments, _ := respliced(t, place[0], written, noTranslation)
			if strings.ReplaceAll(strings.Join(segments, ""), " ", "") != strings.ReplaceAll(text, " ", "") && len(sentence.Abbreviations{}.Split(text)) == 1 {
				t.Fatalf("%q is written as %q, which reads as %q", text, written, segments)
			}
		}
	})
}

func TestMessageContexts(t *testing.T) {
	doc, err := readSpliced("json", `{"@@locale": "en_GB", "a": {"b": ["x"]}, "c": "{g, select, other {y}}", "e": {"message": "z"}}`)
	if err != nil {
		t.Fatal(err)
	}
	want := []Segment{{Text: "x", Context: "a.b.0"}, {Text: "y", Context: "c[other]"}, {Text: "z", Context: "e.message"}}
	if from, _ := doc.Languages(); from != "en_GB" || !slices.Equal(doc.Segments(), want) {
		t.Errorf("got %q and %v", from, doc.Segments())
	}
}

func TestSplicedErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"json", "{\n\"a\": }", "line 2: it is not valid JSON"},
		{"json", `{"k": "{n, plural, one {a} other"}`, `the plural in "k" is not well formed`},
		{"json", strings.Repeat("[", 600) + strings.Repeat("]", 600), "nested more than 512"},
		{"json", `["` + strings.Repeat("{n, select, a {", 600) + `"]`, "nested more than 512"},
		{"html", strings.Repeat("<div>", 600), "nested more than 512"},
		{"markdown", strings.Repeat("> - ", 300) + "a", "nested more than 512"},
		{"markdown", strings.Repeat("*a ", 600) + strings.Repeat("b* ", 600), "nested more than 512"},
		{"markdown", strings.Repeat("*a ", maxMarks+1), "marks"},
		{"markdown", strings.Repeat("|a", 2000) + "\n" + strings.Repeat("|-", 2000) + strings.Repeat("\na", 2000), "cells"},
		{"text", strings.Repeat("a", maxRun+1), "more than 1 MB"},
		{"text", "a\n\xe4", "line 2"},
		{"srt", "just text", "no timing"},
		{"srt", "1\n00:01 --> x\na", "line 2: the timing"},
	} {
		if _, err := readSpliced(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s %.30q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}

func TestUTF32KeepsItsMark(t *testing.T) {
	for _, order := range []utf32.Endianness{utf32.LittleEndian, utf32.BigEndian} {
		source, _ := utf32.UTF32(order, utf32.UseBOM).NewEncoder().String("one")
		want, _ := utf32.UTF32(order, utf32.UseBOM).NewEncoder().String("ONE")
		if _, got := respliced(t, "text", source, inCapitals); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSmallDocumentsStaySmall(t *testing.T) {
	const n = 200
	nested := "0:0:1,0 --> 0:0:2,0\n" + strings.Repeat("<i>Go on. ", n) + strings.Repeat("</i>", n)
	if segments, _ := respliced(t, "srt", nested, noTranslation); len(segments) > maxCuts+1 {
		t.Errorf("nested pairs were gone over %d times", len(segments))
	}
	line := strings.Repeat("word ", 7) + "word\n"
	indented := line + strings.Repeat(" ", 10_000) + strings.Repeat(line, n)
	if _, written := respliced(t, "text", indented, inCapitals); len(written) > len(indented) {
		t.Errorf("%d bytes of text became %d", len(indented), len(written))
	}
	doc, err := readSpliced("json", `{"`+strings.Repeat("語", 10_000)+`": "{n, select, a {x}}"}`)
	if err != nil {
		t.Fatal(err)
	}
	if context := doc.Segments()[0].Context; len(context) > maxKeyPath+len("[a]") || !utf8.ValidString(context) {
		t.Errorf("a case has a context of %d bytes", len(context))
	}
}

func TestTagsAsVariables(t *testing.T) {
	for source, want := range map[string]string{"<x1/> a (<x2/>) b<x3/>c": "{x1} a ({x2}) b<x3/>c", "{x1} or <x1/>": "{x1} or <x1/>"} {
		if got := TagsAsVariables(source); got != want || VariablesAsTags(got, source) != source {
			t.Errorf("%q gives %q, and back %q", source, got, VariablesAsTags(got, source))
		}
	}
}

func checkSpliced(t rapid.TB, name, source string) {
	if _, err := readSpliced(name, source); err != nil {
		return
	}
	if _, written := respliced(t, name, source, noTranslation); written != source {
		t.Fatalf("%s %q is written as %q", name, source, written)
	}
	_, written := respliced(t, name, source, func(text string) string { return text })
	if name == "json" && json.Valid([]byte(source)) && !json.Valid([]byte(written)) {
		t.Fatalf("%q becomes %q", source, written)
	}
}

func TestShuffledDocumentsKeepTheirBytes(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		for _, c := range splicedCases() {
			var b strings.Builder
			for range rapid.IntRange(1, 6).Draw(t, "stretches") {
				start := rapid.IntRange(0, len(c.source)).Draw(t, "start")
				b.WriteString(c.source[start:rapid.IntRange(start, len(c.source)).Draw(t, "end")])
			}
			checkSpliced(t, c.format, b.String())
		}
	})
}

func FuzzSpliced(f *testing.F) {
	for _, c := range splicedCases() {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, name := range []string{"text", "lines", "html", "markdown", "json", "srt"} {
			checkSpliced(t, name, source)
		}
	})
}

func BenchmarkReadSpliced(b *testing.B) {
	for _, c := range splicedCases() {
		source := strings.Repeat(c.source+"\n\n", 500)
		if c.format == "json" {
			source = "[" + strings.Repeat(c.source+",", 500) + "0]"
		}
		b.Run(c.format, func(b *testing.B) {
			b.SetBytes(int64(len(source)))
			b.ReportAllocs()
			for b.Loop() {
				_, _ = readSpliced(c.format, source)
			}
		})
	}
}
