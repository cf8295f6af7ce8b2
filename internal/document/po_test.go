package document

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// fillCatalog answers each segment by its text, or by its text and context.
func fillCatalog(t *testing.T, catalog, to string, answers map[string]Result) string {
	t.Helper()
	doc, err := readPO([]byte(catalog), Options{Name: "a.po", To: to})
	if err != nil {
		t.Fatal(err)
	}
	var results []Result
	for _, s := range doc.Segments() {
		result, found := answers[s.Text+" "+s.Context]
		if !found {
			result = answers[s.Text]
		}
		results = append(results, result)
	}
	var out strings.Builder
	if err := doc.Write(&out, results); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCatalogIsFilled(t *testing.T) {
	header := func(charset string) string {
		return "msgid \"\"\nmsgstr \"\"\n\"Language: de\\n\"\n\"Content-Type: text/plain; charset=" + charset + "\\n\"\n\n"
	}
	utf8 := header("UTF-8")
	answers := map[string]Result{
		"Open": {Text: "Öffnen", Exact: true, Score: 100}, "Quote": {Text: "„Zitat“", Exact: true, Score: 100},
		" Wait\n": {Text: "Warte ", Score: 80}, "%s of %d": {Text: "%d von %s"}, "%d files": {Text: "%d x", Score: 60},
		"_Print": {Text: "~Drucken", Exact: true, Score: 100}, "-o <file>": {Text: "-o <Datei>"},
		"%d files [plural 1]": {Text: "%d y", Exact: true, InContext: true, Score: 100},
	}
	const plural = "msgid \"One file\"\nmsgid_plural \"%d files\"\n"
	for _, c := range []struct{ name, in, want string }{
		{"exact", utf8 + "msgid  \"Op\"\n \"en\"\nmsgstr \"\"", utf8 + "msgid  \"Op\"\n \"en\"\nmsgstr \"Öffnen\""},
		{"human", utf8 + "#, fuzzy\nmsgid \"Open\"\nmsgstr \"Auf\"\n", ""},
		{"would not compile", utf8 + "#, c-format\nmsgid \"%s of %d\"\nmsgstr \"\"\n", ""},
		{"one form has no answer", utf8 + plural + "msgstr[0] \"\"\nmsgstr[1] \"\"\n", ""},
		{
			"machine", utf8 + "#~ msgid \"a\"\n#~ msgstr \"b\"\n#: a.c:1\n#, no-wrap\nmsgid \" Wait\\n\"\nmsgstr \"\"\n",
			utf8 + "#~ msgid \"a\"\n#~ msgstr \"b\"\n# Precedent: machine translation, best match 80%\n#: a.c:1\n#, fuzzy, no-wrap\nmsgid \" Wait\\n\"\nmsgstr \" Warte\\n\"\n",
		},
		{
			"menu key", utf8 + "msgid \"_Print\"\nmsgstr \"\"\n",
			utf8 + "# Precedent: from the memory; check its menu key and plural form, best match 100%\n#, fuzzy\nmsgid \"_Print\"\nmsgstr \"_Drucken\"\n",
		},
		{
			"argument", utf8 + "msgid \"-o <file>\"\nmsgstr \"\"\n",
			utf8 + "# Precedent: machine translation, best match 0%\n#, fuzzy\nmsgid \"-o <file>\"\nmsgstr \"-o <file>\"\n",
		},
		{"legacy", header("ISO-8859-1") + "msgid \"Open\"\nmsgstr \"\"\n", header("ISO-8859-1") + "msgid \"Open\"\nmsgstr \"\xd6ffnen\"\n"},
		{"too narrow", header("ISO-8859-1") + "# \xe4\nmsgid \"Quote\"\nmsgstr \"\"\n", utf8 + "# ä\nmsgid \"Quote\"\nmsgstr \"„Zitat“\"\n"},
		{"ASCII", header("ASCII") + "msgid \"Open\"\nmsgstr \"\"\n", utf8 + "msgid \"Open\"\nmsgstr \"Öffnen\"\n"},
		{
			"template", strings.Replace(header("CHARSET"), " de", " ", 1) + plural + "msgstr[0] \"\"\nmsgstr[1] \"\"\n",
			strings.Replace(utf8[:len(utf8)-1], " de", " ru", 1) +
				"\"Plural-Forms: nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\\n\"\n\n" +
				"# Precedent: machine translation, best match 60%\n#, fuzzy\n" + plural + "msgstr[0] \"%d x\"\nmsgstr[1] \"%d y\"\nmsgstr[2] \"%d x\"\n",
		},
	} {
		if c.want == "" {
			c.want = c.in
		}
		for _, newline := range []string{"\n", "\r\n"} {
			in, want := strings.ReplaceAll(c.in, "\n", newline), strings.ReplaceAll(c.want, "\n", newline)
			if got := fillCatalog(t, in, "ru", answers); got != want {
				t.Errorf("%s: got\n%q, want\n%q", c.name, got, want)
			}
			if got := fillCatalog(t, in, "ru", nil); got != in {
				t.Errorf("%s: with nothing translated it became %q", c.name, got)
			}
		}
	}
}

// checkCatalog checks that a catalog stays as it is with no results, and can be read
// again with one for every segment.
func checkCatalog(t *testing.T, doc Document, data []byte) {
	t.Helper()
	var out bytes.Buffer
	results := make([]Result, len(doc.Segments()))
	if err := doc.Write(&out, results); err != nil || !bytes.Equal(out.Bytes(), data) {
		t.Fatalf("with nothing translated it changed: %v", err)
	}
	for i, s := range doc.Segments() {
		results[i].Text = s.Text + "語"
	}
	out.Reset()
	if err := doc.Write(&out, results); err != nil {
		t.Fatal(err)
	}
	if again, err := readPO(out.Bytes(), Options{}); err != nil || len(again.Segments()) != len(results) {
		t.Fatalf("the filled catalog is not the same: %v\n%.2000s", err, &out)
	}
}

func TestRealCatalogsKeepTheirBytes(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "formats/po/*.po*"))
	if len(paths) == 0 {
		t.Fatal("there are no catalogs")
	}
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		doc, err := readPO(data, Options{Name: path})
		if err != nil {
			t.Fatal(err)
		}
		checkCatalog(t, doc, data)
	}
}

func FuzzCatalog(f *testing.F) {
	f.Add([]byte("msgid \"\"\nmsgstr \"Language: pl\\n\"\n\n#, c-format\nmsgctxt \"c\"\nmsgid \"%1$*2$d\"\nmsgid_plural \"%<PRIu8>\"\nmsgstr[0] \"\"\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if doc, err := readPO(data, Options{}); err == nil {
			checkCatalog(t, doc, data)
		}
	})
}
