package format

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/format/po"
	"github.com/precedent-mt/precedent/internal/testenv"
)

const sampleCatalog = `msgid ""
msgstr "Language: pl_PL\nContent-Type: text/plain; charset=UTF-8\nPlural-Forms: nplurals=3; plural=n==1?0:n<5?1:2;\n"

# checked
#: main.c:1
msgctxt "menu"
msgid "Open"
msgstr "Otw" "\303\263rz"

#, c-format
msgid "%<PRIu64> file"
msgid_plural "%<PRIu64> files"
msgstr[0] "%<PRIu64> plik"
msgstr[1] "%<PRIu64> pliki"
msgstr[2] ""
"%<PRIu64> plików"
`

func TestPO(t *testing.T) {
	const german = "msgid \"\"\nmsgstr \"Language: de\\n\"\nmsgid \"yes\"\nmsgstr \"ja\"\n"
	for _, c := range []readCase{
		{"-", sampleCatalog, Options{}, "Open=Otwórz (menu) en>pl-PL; %<PRIu64> file=%<PRIu64> plik ([plural 0]) en>pl-PL; " +
			"%<PRIu64> files=%<PRIu64> pliki ([plural 1]) en>pl-PL; %<PRIu64> files=%<PRIu64> plików ([plural 2]) en>pl-PL"},
		{"skips.po", "#, fuzzy\nmsgid \"a\"\nmsgstr \"b\"\n#, fuzzy\n#~ msgid \"c\"\n#~ msgstr \"d\"\nmsgid \"e\"\nmsgstr \"\"\nmsgid \"f\"\nmsgstr \"g\"", Options{}, "!fuzzy; !obsolete; !untranslated; f=g en>"},
		{"sr@latin/LC_MESSAGES/a.po", "msgid \"a\"\nmsgstr \"b\"", Options{From: "fr"}, "a=b fr>sr-Latn"},
		{"backslash in a character.po", "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=Shift_JIS\\n\"\nmsgid \"table\"\nmsgstr \"\x95\\\"", Options{}, "table=表 en>"},
		{"backwards.po", german, Options{From: "de", To: "en"}, "ja=yes de>en"},
		{"other.po", german, Options{To: "fr"}, "only the languages en to de"},
		{"cut.po", "msgid \"a\"\n", Options{}, "line 1: the file ends where msgstr"},
		{"open.po", "msgid \"a\"\nmsgstr \"b\n", Options{}, "line 2: the string has no closing"},
		{"forms.po", "msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[1] \"c\"\n", Options{}, "line 3: msgstr[0] was expected"},
		{"latin.po", "msgid \"a\"\nmsgstr \"\xe4\"\n", Options{}, "--encoding"},
		{"cut.mo", "\xde\x12\x04\x95\x00\x00\x00\x00\xff\xff\xff\xff", Options{}, "cut short or damaged"},
	} {
		c.check(t)
	}
}

func compiled(t *testing.T, catalog []byte, flags ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath("msgfmt"); err != nil {
		t.Skip("msgfmt is not installed")
	}
	var problems bytes.Buffer
	msgfmt := exec.CommandContext(t.Context(), "msgfmt", append(flags, "-c", "-o", "-", "-")...)
	msgfmt.Stdin, msgfmt.Stderr = bytes.NewReader(catalog), &problems
	mo, err := msgfmt.Output()
	if err != nil {
		t.Fatalf("msgfmt: %v\n%s\n%s", err, &problems, catalog)
	}
	return mo
}

func TestMOHoldsWhatItsPOHolds(t *testing.T) {
	want, _ := collect(ReadFrom(strings.NewReader(sampleCatalog), "-", Options{}))
	for _, order := range []string{"little", "big"} {
		readCase{order, string(compiled(t, []byte(sampleCatalog), "--endianness="+order)), Options{}, inBrief(want)}.check(t)
	}
}

func TestExportedPOCompiles(t *testing.T) {
	file := exported(t, "po", []Record{
		{Source: "Open", Target: "Öffnen", Notes: []string{"two\nlines"}}, {Source: "Open", Target: "Offen"}, {Source: "Done\n", Target: "Fertig"},
		{Source: "file", Target: "Datei", Context: "[plural 0]"}, {Source: "files", Target: "Dateien", Context: "[plural 1]"},
		{Source: "file", Target: "Akte"}, {Source: "days", Target: "Tage", Context: "[plural 1]"},
	})
	if want := "msgid \"file\"\nmsgid_plural \"files\"\nmsgstr[0] \"Datei\"\nmsgstr[1] \"Dateien\"\n"; !bytes.Contains(file, []byte(want)) {
		t.Errorf("the plural forms are not joined:\n%s", file)
	}
	compiled(t, file)
}

func TestEveryPluralRuleCompiles(t *testing.T) {
	for _, tag := range strings.Fields("en ja fr is ru pl cs lt lv ro sl gd mt ga cy ar") {
		rule := po.RuleFor(tag)
		header := po.Entry{Translations: []string{fmt.Sprintf("Content-Type: text/plain; charset=UTF-8\nPlural-Forms: %s\n", rule)}}
		entry := po.Entry{ID: "a", Plural: "b", HasPlural: true, Translations: slices.Repeat([]string{"c"}, rule.Forms())}
		compiled(t, []byte(strings.Join(append(header.Format(), entry.Format()...), "\n")))
	}
}

func TestRealCatalogsHaveTheExpectedPairs(t *testing.T) {
	list := testenv.Data(t, "formats/expected.tsv")
	table, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(line, "\t")
		if !strings.HasPrefix(line, "po/") && !strings.HasPrefix(line, "wordfast/") {
			continue
		}
		records, err := collect(Read(filepath.Join(filepath.Dir(list), cells[0]), Options{}))
		pairs := slices.DeleteFunc(records, func(r Record) bool {
			_, form, _ := po.CutMark(r.Context, po.PluralMark)
			return r.Skip != "" || form > 0 || strings.TrimSpace(r.Source) == "" || strings.TrimSpace(r.Target) == ""
		})
		if err != nil || strconv.Itoa(len(pairs)) != cells[3] {
			t.Errorf("%s: %d pairs, %v; want %s", cells[0], len(pairs), err, cells[3])
		}
	}
}

func FuzzPO(f *testing.F) { fuzzReader(f, "po", sampleCatalog) }

func FuzzMO(f *testing.F) {
	word := func(n byte) string { return string([]byte{n, 0, 0, 0}) }
	fuzzReader(f, "mo", "\xde\x12\x04\x95"+word(1)+word(1)+word(20)+word(28)+word(1)+word(36)+word(1)+word(38)+"a\x00b\x00"+word(0)+word(0))
}

func BenchmarkReadPO(b *testing.B) {
	_, entries, _ := strings.Cut(sampleCatalog, "\n\n")
	catalog := strings.Repeat(entries, 5000)
	b.SetBytes(int64(len(catalog)))
	b.ReportAllocs()
	for b.Loop() {
		for _, err := range ReadFrom(strings.NewReader(catalog), "a.po", Options{}) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
