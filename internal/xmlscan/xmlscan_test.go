package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func parse(r io.Reader) (*Node, error) {
	s := New(r)
	root := s.Next()
	if root != nil && s.Fill() {
		s.Next()
	}
	return root, s.Err()
}

func outline(b *strings.Builder, n *Node) {
	if b.WriteString(n.Text); n.Name == "" {
		return
	}
	b.WriteString("(" + n.Local())
	for _, a := range n.Attributes {
		b.WriteString(" " + a.Value)
	}
	b.WriteString("|")
	for _, child := range n.Children {
		outline(b, child)
	}
	b.WriteString(")")
}

// naiveOutline is the same by encoding/xml.
func naiveOutline(t testing.TB, text string) string {
	t.Helper()
	var b strings.Builder
	for d := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return b.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			b.WriteString("(" + token.Name.Local)
			for _, a := range token.Attr {
				b.WriteString(" " + a.Value)
			}
			b.WriteString("|")
		case xml.EndElement:
			b.WriteString(")")
		case xml.CharData:
			b.Write(token)
		}
	}
}

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	parts := []string{"a", "äö€😀", "&lt;", "&#x1F600;", "&#13;", "\r\n", "\n  ", "\n\t ", ">", "<e/>", "<!-- <x> -->", "<![CDATA[<&\r\n]]>", "<?pi ?>",
		`<p:e a = 'x>"' b="&amp;" />`, `<g id="1">x<h>y</h ></g>`}
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 24 {
		// Every other text is without tags, so that it has to be cut at the window's end.
		choices := parts[:9+round%2*(len(parts)-9)]
		var b strings.Builder
		for b.Len() < 3*windowSize {
			b.WriteString(choices[random.IntN(len(choices))])
		}
		text := "<r>" + b.String() + "</r>"
		root, err := parse(iotest.HalfReader(strings.NewReader(text)))
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if outline(&got, root); got.String() != naiveOutline(t, text) {
			t.Fatalf("round %d differs", round)
		}
	}
}

func TestDeclaredEntities(t *testing.T) {
	root, err := parse(strings.NewReader(`<!DOCTYPE r SYSTEM "r.dtd" [<!-- it's --> <!ENTITY firm "M&#252;ller > Co">]><r>&firm;</r>`))
	if err != nil || root.Content() != "Müller > Co" {
		t.Errorf("got %q, %v", root.Content(), err)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "line 1: the file ends",
		"<r>\n<a>\n":             "line 3: the file is cut short: <a> of line 2",
		"<r>\n<a></b></r>":       "line 2: <a> of line 2 is closed by </b>",
		"<r>\nR&D</r>":           "line 2: \"&D\" starts with no known",
		"<r>\n1 < 2</r>":         "line 2: \"< 2\" is no well-formed tag",
		"<r a=1/>":               "not of the form",
		"<r/><r/>":               "follows the end",
		"<r>\n\nf\xfcr dich</r>": "line 3: byte 0xFC is not valid UTF-8",
		"<r>\x00</r>":            "zero byte",

		`<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]><r>&e;</r>`:                                         "never loaded",
		`<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><r>&b;</r>`:                                    "other entities",
		`<!DOCTYPE r [<!ENTITY a "` + strings.Repeat("x", 9999) + `">]><r>` + strings.Repeat("&a;", 9999): "grow too much",

		"<r" + strings.Repeat(` a=""`, maxAttributes+1) + "/>": "more than 256 attributes",

		strings.Repeat("<a>", maxDepth+1):          "nested more than",
		"<r>" + strings.Repeat("<a/>", maxNodes):   "parts",
		"<r>" + strings.Repeat("x", MaxSize+1):     "<r> is longer than 16 MiB",
		"<r><!--" + strings.Repeat("x", 2*MaxSize): "longer than 16 MiB",
	} {
		if _, err := parse(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
	}
}

func TestUnwantedTextHasNoLimit(t *testing.T) {
	s := New(strings.NewReader("<r>" + strings.Repeat("x", MaxSize+windowSize) + "<a/></r>"))
	if s.Next(); s.Next() == nil {
		t.Error(s.Err())
	}
}

func FuzzScanner(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "x">]><r a='1'>&e;<b c="&#65;"/><![CDATA[<]]><!-- --></r>`)
	f.Fuzz(func(t *testing.T, text string) {
		root, err := parse(strings.NewReader(text))
		if err != nil {
			return
		}
		for _, n := range append(root.Children, root) {
			if n.Name != "" && (!strings.HasPrefix(text[n.Start:n.Inner], "<"+n.Name) || !strings.HasSuffix(text[:n.End], ">")) {
				t.Errorf("<%s> is placed at %q", n.Name, text[n.Start:n.End])
			}
		}
	})
}

func BenchmarkScanner(b *testing.B) {
	unit := "<tu id=\"1\">\n  <tuv xml:lang=\"en\"><seg>Open the <ph>&lt;b&gt;</ph> file that you chose</seg></tuv>\n  <tuv xml:lang=\"de\"><seg>Die gewählte Datei öffnen</seg></tuv>\n</tu>\n"
	text := fmt.Sprintf("<r>%s</r>", strings.Repeat(unit, 5000))
	for name, read := range map[string]func(){
		"xmlscan": func() {
			s := New(strings.NewReader(text))
			for s.Next(); s.Next() != nil; {
				s.Fill()
			}
		},
		"encoding/xml": func() { naiveOutline(b, text) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				read()
			}
		})
	}
}
