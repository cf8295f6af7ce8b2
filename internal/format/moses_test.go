package format

import (
	"errors"
	"strings"
	"testing"
)

func mosesConfigOf(content string) (*MosesConfig, error) {
	return readMosesConfig(LinesFrom(strings.NewReader(content), "moses.ini", Options{}), "moses.ini")
}

func TestMosesConfigFaults(t *testing.T) {
	for content, want := range map[string]string{
		"a ||| b":                           "line 1: expected a section",
		"# old\n[ttable-file]":              "line 2: [ttable-file] is the form of Moses before 2013",
		"[mapping]\n0 T 0\n0 G 0":           "line 3: [mapping] 0 G 0 is not supported",
		"[drop-unknown]":                    "line 1: the section [drop-unknown] is not supported",
		"[weight]\nLM0= NaN":                `line 2: "NaN" is no weight`,
		"[feature]\nKENLM\n[weight]\nLM= 1": "line 4: no feature has the name LM",
	} {
		if _, err := mosesConfigOf(content); err == nil || !strings.Contains(err.Error(), "moses.ini, "+want) {
			t.Errorf("%q gives %v, want %s", content, err, want)
		}
	}
}

func FuzzMosesConfig(f *testing.F) {
	f.Add("[distortion-limit]\n6\n[feature]\nKENLM name=LM path=${A}/b # c\n[weight]\nLM= 0.5\n")
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := mosesConfigOf(content); err != nil && !errors.As(err, new(*Error)) {
			t.Errorf("%v names no place", err)
		}
	})
}

func FuzzMosesEntry(f *testing.F) {
	f.Add("l&apos; [a] ||| the & ||| 0.5 1e-07 ||| 0-0 ||| 1 1 1")
	f.Fuzz(func(t *testing.T, line string) {
		if entry, err := parseMosesEntry(line, 2); err == nil && (len(entry.Source) == 0 || len(entry.Scores) != 2) {
			t.Errorf("%q gives %v", line, entry)
		}
		if escaped := EscapeMoses(line); UnescapeMoses(escaped) != line || strings.Contains(escaped, "|") {
			t.Errorf("%q is escaped as %q", line, escaped)
		}
	})
}
