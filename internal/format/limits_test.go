package format

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// Each file is small, and would grow to thousands of times its size.
func TestRepeatedTextsAreBounded(t *testing.T) {
	long := strings.Repeat("x", 64<<10)
	const segment = "<segment><source>a</source><target>b</target></segment>"
	unit := func(content string) string {
		return `<xliff version="2.0"><file><unit>` + content + "</unit></file></xliff>"
	}
	workbook := func(rows string) string {
		book := excelize.NewFile()
		defer book.Close()
		book.Sheet.Clear()
		book.Pkg.Store("xl/sharedStrings.xml", []byte(`<sst xmlns="`+excelize.NameSpaceSpreadSheet.Value+`"><si><t>`+long+"</t></si></sst>"))
		book.Pkg.Store("xl/worksheets/sheet1.xml", []byte("<worksheet><sheetData>"+rows+"</sheetData></worksheet>"))
		file, err := book.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	repeated := unit("<notes><note>" + long + "</note></notes>" + strings.Repeat(segment, 400))
	const cell = `<c t="s"><v>0</v></c>`
	for _, c := range []struct{ name, content, want string }{
		{"notes.xlf", unit("<notes><note>" + long + "</note></notes>" + strings.Repeat(segment, 5000)), "the same texts so often"},
		{"notes.zip", zipped("a.xlf", repeated, "b.xlf", repeated), "the same texts so often"},
		{"data.xlf", unit(`<originalData><data id="d">` + long + "</data></originalData><segment><source>" + strings.Repeat(`<ph dataRef="d"/>`, 300) + "</source></segment>"), "stand for more than 16 MiB"},
		{"rows.xlsx", workbook(strings.Repeat("<row>"+cell+cell+"</row>", 1000)), "the same texts so often"},
		{"cells.xlsx", workbook("<row>" + strings.Repeat(cell, 5000) + "</row>"), "a row of 5000 cells"},
	} {
		if _, err := collect(Read(writeFile(t, c.content), Options{})); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

func TestELANSentencesAreBounded(t *testing.T) {
	const signs = 300
	slots, glosses := "0", []string{"Gloss", ""}
	for i := range signs {
		slots += fmt.Sprint(" ", i+1)
		glosses = append(glosses, fmt.Sprintf("%d-%d A", i, i+1))
	}
	whole := fmt.Sprintf("0-%d ", signs)
	file := elanText(slots, []string{"Text", "", whole + "a"}, glosses, []string{"Brows", "", whole + strings.Repeat("x", 64<<10)})
	for choice, want := range map[string]string{
		"Text,Gloss+Brows": "!sentence too long",
		"Text,Gloss" + strings.Repeat("+Text", mostTiers): "at most 256 tiers",
	} {
		records, err := collect(ReadFrom(strings.NewReader(file), "f", Options{Columns: choice}))
		if got := fmt.Sprint(inBrief(records), err); !strings.Contains(got, want) {
			t.Errorf("%.20s: got %.100s, want %s", choice, got, want)
		}
	}
}

func TestArticlesAreBounded(t *testing.T) {
	long := strings.Repeat("a", longestArticle)
	for want, entries := range map[string][]Entry{
		"skip: article too long; skip: article too long": append(dingEntries("a :: "+long), dictdEntries("a\n"+long)...),
		"skip: an open bracket":                          dingEntries("a :: b" + strings.Repeat("<", 100)),
	} {
		if got := showEntries(entries); got != want {
			t.Errorf("got %.100s, want %s", got, want)
		}
	}
	stem := filepath.Join(t.TempDir(), "d")
	if err := cmp.Or(os.WriteFile(stem+".dict", []byte("ab\nc\n"), 0o600), os.WriteFile(stem+".index", []byte("ab\tA\tF\nb\tB\tE\n"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if entries, err := collect(dictd(stem, Options{})); err != nil || showEntries(entries) != "ab=c; skip: within another article" {
		t.Errorf("got %s, %v", showEntries(entries), err)
	}
}

func TestTargetsOfAConceptAreBounded(t *testing.T) {
	crowded := strings.Replace(termbase, "<tig><term>Akte</term></tig>", strings.Repeat("<tig><term>Akte</term></tig>", mostTargets), 1)
	if got, err := termsIn(termFile(t, crowded), Options{}); err != nil || got[0] != "file=too many targets" {
		t.Errorf("got %.30q, %v", got, err)
	}
}

// At these sizes, quadratic work would outlast the test's deadline.
func TestLongLinesTakeLinearTime(t *testing.T) {
	const n = 4 << 20
	if tag := HeadingLanguage(strings.Repeat("-", 2*n), Options{}); tag != "" {
		t.Errorf("dashes name the language %.20q", tag)
	}
	if word, _ := cutRemarks(strings.Repeat("abcd()", n/4)); len(word) != n {
		t.Errorf("the word has %d bytes", len(word))
	}
}
