package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func collect[T any](items iter.Seq2[T, error]) (all []T, err error) {
	for item, err := range items {
		if err != nil {
			return all, err
		}
		all = append(all, item)
	}
	return all, nil
}

func writeFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, content)
	w.Close()
	return b.String()
}

func encode(t *testing.T, e encoding.Encoding, content string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(content)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEveryWayToSaveAFile(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for _, want := range [][]string{{"Grüße", "", " a 😀 b "}, {"上の一つ", "東京"}, {"привет", "мир"}} {
		for _, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				for _, last := range []string{end, ""} {
					content := encode(t, e, strings.Join(want, end)+last)
					for _, stored := range []string{content, gzipped(content)} {
						got, err := collect(LinesFrom(strings.NewReader(stored), "f", Options{}))
						if err != nil || !slices.Equal(got, want) {
							t.Fatalf("%v, %q: got %q, %v", e, content, got, err)
						}
					}
				}
			}
		}
	}
}

func TestLines(t *testing.T) {
	for _, c := range []struct {
		r        io.Reader
		encoding string
		want     []string
	}{
		{strings.NewReader(""), "", nil},
		{strings.NewReader("\n"), "", []string{""}},
		{strings.NewReader("a\rb\nc\n"), "", []string{"a\rb", "c"}},
		{iotest.OneByteReader(strings.NewReader("\ufeffa\r\n\r\nb")), "", []string{"a", "", "b"}},
		{strings.NewReader(encode(t, charmap.Windows1252, "Größe €")), "CP1252", []string{"Größe €"}},
		{strings.NewReader("\ufeffGröße"), "latin-1", []string{"Größe"}},
	} {
		if got, err := collect(LinesFrom(c.r, "f", Options{Encoding: c.encoding})); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("got %q, %v; want %q", got, err, c.want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	whole := gzipped("one\ntwo\n")
	for _, c := range []struct{ content, encoding, want string }{
		{"ok\nGr\xf6\xdfe\n", "", "f, line 2: byte 0xF6 in column 3 is not valid UTF-8; name the file's encoding, as in --encoding"},
		{"some text\nmore \x00text\n", "", "f, line 2: it holds a zero byte"},
		{"\xff\xfea\x00\n\x00b", "", "f, line 2: the text is not valid UTF-16"},
		{"\x81\n", "shift_jis", "f, line 1: the text is not valid shift_jis"},
		{"a", "klingon", `f: unknown encoding "klingon"`},
		{"PK\x03\x04", "", "zip archive"},
		{whole[:len(whole)-3], "", "cut short"},
		{whole[:5], "", "cut short"},
		{"a\n" + strings.Repeat("x", maxLine+1), "", "f, line 2: the line is longer than 16 MiB"},
	} {
		_, err := collect(LinesFrom(strings.NewReader(c.content), "f", Options{Encoding: c.encoding}))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if _, err := ReadLines(filepath.Join(t.TempDir(), "none"), Options{}); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

// A conversation hands out one message for each Read, as a pipe does.
type conversation struct {
	messages []string
	sent     int
}

func (c *conversation) Read(p []byte) (int, error) {
	if c.sent == len(c.messages) {
		return 0, io.EOF
	}
	c.sent++
	return copy(p, c.messages[c.sent-1]), nil
}

func TestLinesDoNotWaitForMore(t *testing.T) {
	for _, messages := range [][]string{{"\n", "a\n"}, {"a\r\n", "b\r\n"}, {"a\r", "b\r"}, {"a\x00\n\x00", "b\x00\n\x00"}} {
		pipe := &conversation{messages: messages}
		lines := 0
		for _, err := range LinesFrom(pipe, "pipe", Options{}) {
			if lines++; err != nil || pipe.sent != lines {
				t.Errorf("%q: line %d came after %d messages, %v", messages, lines, pipe.sent, err)
			}
		}
		if lines != len(messages) {
			t.Errorf("%q gave %d lines", messages, lines)
		}
	}
}

func TestParallel(t *testing.T) {
	packed := gzipped("yes\n\nno\n\n")
	source, target := writeFile(t, "ja\n\nnein"), writeFile(t, packed)
	var read, total int64
	got, err := collect(Parallel(source, target, Options{Progress: func(r, t int64) { read, total = r, t }}))
	want := []Record{{Source: "ja", Target: "yes", Line: 1}, {Line: 2}, {Source: "nein", Target: "no", Line: 3}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if size := int64(len("ja\n\nnein") + len(packed)); read != size || total != size {
		t.Errorf("progress ended at %d of %d, want %d", read, total, size)
	}
	_, err = collect(Parallel(source, writeFile(t, "1\n2\n3\n4\n5\n"), Options{}))
	if err == nil || !strings.Contains(err.Error(), "has 3 lines") || !strings.Contains(err.Error(), "has 5 lines") {
		t.Errorf("unequal files give %v", err)
	}
}

func FuzzReaders(f *testing.F) {
	for _, seed := range []string{"a\tb\r\n", "\xff\xfea\x00", "de\ten\n\"a\nb\"\t\"c\"\"\"", gzipped("a\tb")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		lines, _ := collect(LinesFrom(strings.NewReader(content), "f", Options{}))
		for _, line := range lines {
			if !utf8.ValidString(line) || strings.ContainsAny(line, "\n\x00") {
				t.Fatalf("bad line %q", line)
			}
		}
		last := 0
		_ = readTSV(&input{Reader: strings.NewReader(content)}, Options{}, func(r Record, _ error) bool {
			if r.Line <= last || r.Line > len(lines) {
				t.Fatalf("a record at line %d follows one at %d, in %d lines", r.Line, last, len(lines))
			}
			last = r.Line
			return true
		})
	})
}

func BenchmarkLines(b *testing.B) {
	content := strings.Repeat("Die Größe der Datei hängt davon ab, wie viele Zeilen sie enthält.\n", 1<<14)
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		for _, err := range LinesFrom(strings.NewReader(content), "f", Options{}) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
