package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A readCase is a file, and either its records in brief or a part of the error.
type readCase struct {
	name, content string
	options       Options
	want          string
}

func (c readCase) check(t *testing.T) {
	t.Helper()
	records, err := collect(ReadFrom(strings.NewReader(c.content), c.name, c.options))
	if got := inBrief(records); err == nil && got != c.want || err != nil && (c.want == "" || !strings.Contains(err.Error(), c.want)) {
		t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
	}
}

func inBrief(records []Record) string {
	var rows []string
	for _, r := range records {
		row := r.Source + "=" + r.Target
		if r.Context != "" {
			row += " (" + r.Context + ")"
		}
		if r.From+r.To != "" {
			row += " " + r.From + ">" + r.To
		}
		if r.Skip != "" {
			row = "!" + r.Skip
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, "; ")
}

func TestTables(t *testing.T) {
	deEn := Options{From: "de", To: "en"}
	for _, c := range []readCase{
		{"comma.csv", "ja,yes\n\"a, b\", \"c \"\"d\"\"\"\n5\" disk,\"x\ny\"\n", deEn, "ja=yes; a, b=c \"d\"; 5\" disk=x\ny"},
		{"semicolon.csv", "Ja, gut;Yes, good\n", deEn, "Ja, gut=Yes, good"},
		{"typed.csv", "source, target\na, b\n", deEn, "a=b"},
		{"stated.csv", "sep=;\na,b;c\n", deEn, "a,b=c"},
		{"spaced.csv", "sep= \n\"a b\" c\n", deEn, "a b=c"},
		{"names.csv", "Terms\n\nID;English (US);Deutsch;Context\n1;yes;ja;c\n", deEn, "!title above the header; ja=yes (c) de>en-US"},
		{"plain.csv", "source,target\n'a\\n,=b\n", deEn, `'a\n==b`},
		{"letters.csv", "1,yes,ja\n", Options{Columns: "C,2"}, "ja=yes"},
		{"headings.csv", "Key,Alt,Neu\nk,a,b\n", Options{Columns: "target=neu,source=Alt,context=A"}, "a=b (k)"},
		{"missing.csv", "Key,Alt,Neu\n", Options{Columns: "Alt,Old"}, `no column "Old" among "Key, Alt, Neu"`},
		{"wide.csv", "a,b\nc,d,e\nf,g\n", deEn, "line 2: the row has more columns"},
		{"open.csv", "a,b\nc,\"d\ne,f\n", deEn, "line 2: a quotation mark is never closed"},
		{"three.csv", "de,en,fr\n", Options{}, "the columns are in the languages de, en, fr"},
	} {
		c.check(t)
	}
}

func TestJSONLinesAndWordfast(t *testing.T) {
	const wordfast = "%20240102~030405\t%User\t%TU=2\t%EN-US\t%Wordfast TM\t%DE-DE\r\n" +
		"20240102~030405\tAB\t0\tEN-US\tIt&'92;s &tA;on&tB;\tDE-DE\t&tB;an&tA;\r\nxx240102~030405\tAB\t0\tEN-US\ta\tDE-DE\tb\r\n"
	for _, c := range []readCase{
		{"-", `{"source":"a","target":"b","context":"c","notes":7}` + "\n\n" + `{"src":"d","tgt":null}`, Options{}, "a=b (c); d="},
		{"-", `{"translation":{"de":"ja","en":"yes"}}` + "\n" + `{"fr":"oui","en":"yes"}`, Options{From: "en", To: "de"}, "yes=ja en>de; !other languages"},
		{"-", `{"de":"ja","en":"yes"}`, Options{}, "in the languages de, en; choose"},
		{"-", `{"source":"a","target":"b","from":"en","to":"fr"}`, Options{To: "de"}, "only the languages en to fr"},
		{"a.jsonl", `{"source":"a","target":1}`, Options{}, "line 1: the target is not a string"},
		{"a.jsonl", `{"source":"a",`, Options{}, "line 1: the line is not JSON"},
		{"a.txt", wordfast, Options{}, "It’s <x1/>on<x2/>=<x2/>an<x1/> EN-US>DE-DE; !marked for deletion"},
		{"a.txt", wordfast + "cut\tshort", Options{}, "line 4: the unit has fewer"},
	} {
		c.check(t)
	}
}

// awkwardRecords returns pairs made of all that some format gives a meaning to.
func awkwardRecords(random *rand.Rand) []Record {
	pieces := []string{
		"a", "ü", "語", " ", "\t", "\n", "\r", "\r\n", `"`, `""`, "'", `\`, `\n`, `\u0041`, ",", ";", "|", "=", "+", "-", "@", "#", "<", "&",
		"\x00", "\x01", "\x1a", "\u0085", "\u2028", "\ufeff", "\ufffd", "\uffff", "_x000D_", "x005F_", "␊", "␛", "yes", "msgid", "[alternative 2]",
	}
	text := func(least int) (s string) {
		for n := random.IntN(4); n > 0 || len(strings.TrimSpace(s)) < least; n-- {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	records := make([]Record, 1+random.IntN(30))
	for i := range records {
		records[i] = Record{Source: text(1), Target: text(1), Context: text(0), Origin: text(0), Notes: []string{text(0)}}
		switch random.IntN(4) {
		case 0:
			records[i].Context = fmt.Sprintf("[plural %d]", i%2)
		case 1:
			records[i].Source, records[i].Context = records[0].Source, records[0].Context
		}
	}
	return records
}

func exported(t testing.TB, name string, records []Record) []byte {
	t.Helper()
	var file bytes.Buffer
	f, _ := Named(name)
	w := f.NewWriter(&file, "en", "de")
	for _, r := range records {
		if err := w.Write(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAnyTextSurvivesExport(t *testing.T) {
	same := func(a, b Record) bool {
		return a.Source == b.Source && a.Target == b.Target && a.Context == b.Context && b.Skip == ""
	}
	for name, rounds := range map[string]int{"po": 200, "tsv": 200, "csv": 200, "jsonl": 100, "xlsx": 30} {
		random := rand.New(rand.NewPCG(1, 2))
		for range rounds {
			records := awkwardRecords(random)
			file := exported(t, name, records)
			got, err := collect(ReadFrom(bytes.NewReader(file), "memory."+name, Options{}))
			if err != nil || !slices.EqualFunc(records, got, same) {
				t.Fatalf("%s: wrote %q, read %q, %v", name, inBrief(records), inBrief(got), err)
			}
			if name == "tsv" && (bytes.Count(file, []byte("\n")) != len(records)+1 || bytes.Count(file, []byte("\t")) != 8*(len(records)+1)) {
				t.Fatalf("the rows are not aligned: %q", file)
			}
			if rows := map[string]func(*input, Options, func(tableRow) bool) error{"tsv": tsvRows, "csv": csvRows}[name]; rows != nil {
				if err := rows(&input{Reader: bytes.NewReader(file)}, Options{}, func(row tableRow) bool {
					if slices.ContainsFunc(row.Cells, looksLikeFormula) {
						t.Fatalf("%s: a spreadsheet would compute a cell of %q", name, row.Cells)
					}
					return true
				}); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestAnyTextSurvivesAsParallelText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		var source, target strings.Builder
		records, w := awkwardRecords(random), NewParallelWriter(&source, &target)
		for _, r := range records {
			if err := w.Write(r); err != nil {
				t.Fatal(err)
			}
		}
		got, err := collect(Parallel(writeFile(t, source.String()), writeFile(t, target.String()), Options{}))
		if err != nil || !slices.EqualFunc(records, got, func(a, b Record) bool { return a.Source == b.Source && a.Target == b.Target }) {
			t.Fatalf("wrote %q, read %q, %v", inBrief(records), inBrief(got), err)
		}
	}
}

// fuzzReader checks that a format reads anything to its end or to one error that names the file.
func fuzzReader(f *testing.F, name string, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := collect(ReadFrom(bytes.NewReader(data), "input", Options{Format: name})); err != nil && !strings.HasPrefix(err.Error(), "input") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func FuzzCSVRows(f *testing.F) {
	fuzzReader(f, "csv", "source;target;escaped\n\"a\n\"\"\";'\\u00e4;yes\n")
}
func FuzzTSVRows(f *testing.F) { fuzzReader(f, "tsv", "en\tde\n\"a\nb\"\tc\n") }
func FuzzJSONLines(f *testing.F) {
	fuzzReader(f, "jsonl", `{"source":"a","target":"b","from":"en","to":"de"}`+"\n"+`{"translation":{"en":"a","de":"b"}}`)
}
func FuzzWordfast(f *testing.F) { fuzzReader(f, "wordfast", "%1\n2\t\t\tEN\t&tA;&'92;\tDE\tb\tx\n") }
func FuzzXLSX(f *testing.F) {
	fuzzReader(f, "xlsx", string(exported(f, "xlsx", []Record{{Source: "a", Target: "b"}})))
}
