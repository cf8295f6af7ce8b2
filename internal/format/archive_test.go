package format

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/xuri/excelize/v2"
)

func zipped(namesAndContents ...string) string {
	var b strings.Builder
	w := zip.NewWriter(&b)
	for i := 0; i < len(namesAndContents); i += 2 {
		f, _ := w.Create(namesAndContents[i])
		_, _ = io.WriteString(f, namesAndContents[i+1])
	}
	w.Close()
	return b.String()
}

func zstdPacked(content string) string {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(encoder.EncodeAll([]byte(content), nil))
}

func TestArchives(t *testing.T) {
	opus := zipped("README", "About\n", "c.de-en.en", "yes\n", "c.de-en.de", "ja\n", "c.de-en.xml", "<cesAlign/>")
	pair := zipped("a.tsv", "ja\tyes\n")
	blank := strings.Repeat(strings.Repeat(" ", 1<<20)+"\n", 2*freeExpansion>>20)
	huge := zstdPacked(blank)
	const other = "!file of another kind"
	for _, c := range []readCase{
		{"opus.zip", opus, Options{}, other + "; ja=yes de>en; " + other},
		{"backwards.zip", opus, Options{From: "en"}, other + "; yes=ja en>de; " + other},
		{"french.zip", opus, Options{To: "fr"}, "are in the languages de, en"},
		{"uneven.zip", zipped("c.de-en.de", "a\nb\n", "c.de-en.en", "a\n"), Options{}, "uneven.zip/c.de-en.de: it has 2 lines"},
		{"nested.zip", zipped("b.csv.gz", gzipped("a,b\n"), "a.zip", pair, "c.docx", zipped("[Content_Types].xml", "")), Options{}, "ja=yes; a=b; " + other},
		{"deep.zip", zipped("a", zipped("b", zipped("c", pair))), Options{}, "packed too deeply"},
		{"nothing.zip", zipped("README", "a\tb\n"), Options{}, "no file of a known format"},
		{"cut.zip", pair[:len(pair)-5], Options{}, "cut short"},
		{"a.csv.zst", zstdPacked("a,b\n"), Options{}, "a=b"},
		{"cut.zst", zstdPacked("a\tb\n")[:12], Options{}, "cut short"},
		{"twice.gz", gzipped(zstdPacked("a\tb\n")), Options{}, "packed too deeply"},
		{"huge.zst", huge, Options{}, "more than 500 times its size"},
		{"repeated.zip", zipped("c.de-en.de", "", "c.de-en.de", "ja\n", "c.de-en.en", "yes\n"), Options{}, other + "; ja=yes de>en"},
	} {
		c.check(t)
	}
}

func TestArchiveIsRefusedByItsStatedSizes(t *testing.T) {
	var b strings.Builder
	w := zip.NewWriter(&b)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "a.tsv", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	w.Close()
	readCase{"huge.zip", b.String(), Options{}, "more than 500 times its size"}.check(t)
}

func TestCompressionDoesNotMultiplyAnArchivesAllowance(t *testing.T) {
	var b strings.Builder
	w := zip.NewWriter(&b)
	f, _ := w.CreateRaw(&zip.FileHeader{Name: "a.tsv", Method: zip.Deflate, CompressedSize64: 1 << 20, UncompressedSize64: 400 << 20})
	_, _ = f.Write(make([]byte, 1<<20))
	w.Close()
	readCase{"huge.zip.gz", gzipped(b.String()), Options{}, "more than 500 times its size"}.check(t)
}

func TestFolderWithLinks(t *testing.T) {
	folder := filepath.Dir(writeFile(t, "no pairs"))
	for _, err := range []error{
		os.Mkdir(filepath.Join(folder, "b"), 0o700),
		os.WriteFile(filepath.Join(folder, "b", "x.csv"), []byte("c,d\n"), 0o600),
		os.WriteFile(filepath.Join(folder, "a.tsv"), []byte("a\tb\n"), 0o600),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"b/up": "..", "self": "self", "gone": "nowhere"} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Skip(err)
		}
	}
	records, err := collect(Read(folder, Options{}))
	if got := inBrief(records); err != nil || got != "a=b; c=d; !file of another kind" || records[1].Origin != "b/x.csv" {
		t.Errorf("got %+v, %v", records, err)
	}
}

func TestWorkbookWithSeveralSheets(t *testing.T) {
	book := excelize.NewFile()
	defer book.Close()
	for i, rows := range [][][]any{{{"Terms"}, {"en", "de"}, {}, {"yes", "ja"}, {7, 7}}, {{"Ask", "Maria", "first"}}, {{"de", "en"}, {"nein", "no"}}} {
		sheet := "Sheet" + string(rune('1'+i))
		_, _ = book.NewSheet(sheet)
		for j, row := range rows {
			if err := book.SetSheetRow(sheet, "B"+string(rune('1'+j)), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	want := "!title above the header; yes=ja en>de; 7=7 en>de; !sheet without a header; no=nein en>de"
	readCase{"-", file.String(), Options{}, want}.check(t)
	readCase{"cut.xlsx", zipped("xl/workbook.xml", "", "xl/worksheets/sheet1.xml", "<worksheet><row>"), Options{}, "sheet1.xml: XML syntax error"}.check(t)
}

func FuzzZip(f *testing.F) {
	fuzzReader(f, "", zipped("c.de-en.de", "a\n", "c.de-en.en", "b\n", "a.tsv.zst", zstdPacked("a\tb\n")))
}
