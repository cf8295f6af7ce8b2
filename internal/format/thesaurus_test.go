package format

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const (
	smallWordNet = "  1 A notice stands first.\n" +
		"00000010 06 n 02 Cup 0 tea_cup 0 002 @ 00000020 n 0000 ~ 00000030 n 0000 | for drinking | or measuring\n" +
		"00000040 00 s 01 vast(a) 0 001 & 00000050 a 0000 | very large\n"
	smallMyThes = "ISO8859-1\r\nt\xfcr|2\r\n-|(die) Pforte (geh.)|\xd6ffnung (Oberbegriff)|Wand (Antonym)\r\n(noun)|Tor\r\n\r\n"
)

func readThesaurusFile(t *testing.T, name, content string) (file Thesaurus, concepts []Concept, err error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	if file, err = OpenThesaurus(path, Options{}); err != nil {
		return file, nil, err
	}
	for concept, err := range file.Concepts {
		if err != nil {
			return file, nil, err
		}
		concepts = append(concepts, concept)
	}
	return file, concepts, nil
}

func TestThesaurusFormatsAreRecognised(t *testing.T) {
	for _, c := range []struct {
		name, content, format, language string
		want                            []Concept
	}{
		{"any", smallWordNet, "WordNet", "en", []Concept{
			{ID: "00000010n", Words: []string{"Cup", "tea cup"}, Broader: []string{"00000020n"}, Category: "06"},
			{ID: "00000040a", Words: []string{"vast"}, Broader: []string{"00000050a"}, Category: "00"},
		}},
		{"th_de_CH_v2.dat", smallMyThes, "MyThes", "de", []Concept{
			{Words: []string{"tür", "Pforte"}, Near: []string{"Öffnung"}}, {Words: []string{"tür", "Tor"}},
		}},
		{"any", "microsoft-cp1251\n\xe4\xee\xec|1\n-|\xe8\xe7\xe1\xe0", "MyThes", "", []Concept{{Words: []string{"дом", "изба"}}}},
		{"any", "\ufeffUTF-8\nété|1\n-|saison (générique)\n", "MyThes", "", []Concept{{Words: []string{"été"}, Near: []string{"saison"}}}},
	} {
		file, got, err := readThesaurusFile(t, c.name, c.content)
		if err != nil || file.Format != c.format || file.Language != c.language || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q: got %s in %q with %v, %v; want %v", c.content, file.Format, file.Language, got, err, c.want)
		}
	}
}

func TestThesaurusFaultsNameTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"":                                     "not a thesaurus",
		"UTF-8\n1\ncup|6\n":                    "not a thesaurus",
		"EBCDIC-9\ncup|1\n-|mug\n":             `line 1: unknown encoding "ebcdic-9"; put the file's true encoding`,
		"UTF-8\ncup|1\n-|t\xfcr\n":             "line 3: byte 0xFC in column 4 is not valid UTF-8; put",
		"UTF-8\ncup|1\n-|mug\n-|bowl\n":        "line 4: a headword should stand here",
		"UTF-8\ncup|2\n-|mug\n":                `line 2: the file ends before all the meanings of "cup"`,
		"UTF-8\ncup|2\n-|mug\nbowl\n":          `line 4: a meaning of "cup" should follow`,
		"UTF-8\ncup|2\n-|mug\nbowl|1\n-|pot\n": `line 4: a meaning of "cup" should follow`,
		smallWordNet + "00000060 06 n 02 mug":  "line 4: the line has fewer than its 2 words",
		smallWordNet + "00000060 06 n xx":      `line 4: "xx" is not a number of words`,
		smallWordNet + "00000060 06 n 01 a 0 ": "line 4: the number of pointers is missing",
	} {
		if _, _, err := readThesaurusFile(t, "file", content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func FuzzThesaurus(f *testing.F) {
	f.Add(smallWordNet)
	f.Add(smallMyThes)
	f.Fuzz(func(t *testing.T, content string) {
		if _, _, err := readThesaurusFile(t, "file", content); err != nil && !errors.As(err, new(*Error)) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
