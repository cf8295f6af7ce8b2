package format

import (
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestReadReferences(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"plain.txt":   "[\"a\"]\n\n",
		"sets.JSONL":  "[\"b\", \"c\\td\"]\r\n[\"e\"]",
		"short.txt":   "a\n",
		"empty.txt":   "",
		"none.jsonl":  "[\"a\"]\n[]\n",
		"null.jsonl":  "[\"a\", null]\n",
		"prose.jsonl": "a\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got, err := ReadReferences([]string{"plain.txt", "sets.JSONL"}, Options{})
	if want := [][]string{{`["a"]`, "b", "c\td"}, {"", "e"}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for name, want := range map[string]string{
		"short.txt":   "short.txt: it has 1 line, but plain.txt has 2 lines",
		"empty.txt":   "empty.txt: it is empty",
		"none.jsonl":  "none.jsonl, line 2: the line has no reference",
		"null.jsonl":  "null.jsonl, line 1: the line is not a JSON array of strings",
		"prose.jsonl": "prose.jsonl, line 1: the line is not a JSON array of strings",
	} {
		if _, err := ReadReferences([]string{"plain.txt", name}, Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzParseReferences(f *testing.F) {
	f.Add(`["a", "\u00e9\n"]`)
	f.Add(`[null, 1]`)
	f.Fuzz(func(t *testing.T, line string) {
		got, err := parseReferences(line)
		if err != nil {
			return
		}
		var want []string
		if err := json.Unmarshal([]byte(line), &want); err != nil || len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("got %q, want %q, %v", got, want, err)
		}
	})
}
