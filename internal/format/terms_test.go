package format

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

func termsIn(path string, o Options) (terms []string, err error) {
	for term, err := range Terms(path, false, o) {
		if err != nil {
			return nil, err
		}
		terms = append(terms, term.Source+"="+strings.Join(term.Targets, "|")+term.Skip)
	}
	return terms, nil
}

func TestRealTermbases(t *testing.T) {
	for _, c := range []struct {
		file, to, first string
		terms           int
	}{
		{"okapi-ibm_tbx.tbx", "", "navigation trail=historique de navigation", 6},
		{"okapi-maryland.tbx", "fr", "scribe=copiste|scribe|écrivain", 2},
		{"okapi-test02_win1254.tbx", "", "term with: éá and İı=tr term with: éá and İı", 1},
		{"omegat-sampleTBXfile.tbx", "", "alpha smoothing factor=hu translation", 1},
	} {
		terms, err := termsIn(testenv.Data(t, "formats/tbx/"+c.file), Options{To: c.to})
		if err != nil || len(terms) != c.terms || terms[0] != c.first {
			t.Errorf("%s has %q, %v", c.file, terms, err)
		}
	}
}

const termbase = `<martif xml:lang="en"><termEntry>
<langSet xml:lang="de"><tig><term>File</term><termNote type="normativeAuthorization">deprecatedTerm</termNote></tig>
<tig><term>Akte</term></tig><ntig><termGrp><term>Datei</term><termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></termGrp></ntig></langSet>
<langSet xml:lang="en"><tig><term>file</term></tig></langSet></termEntry>
<termEntry><langSet xml:lang="en"><tig><term>Git</term><termNote type="translatable">no</termNote></tig></langSet></termEntry></martif>`

func termFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "terms")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTerms(t *testing.T) {
	for content, want := range map[string][]string{
		termbase:                          {"file=Datei|Akte", "Git="},
		"file\tDatei\ta note\nGit\tGit\n": {"file=Datei", "Git=Git"},
		"Term,Status,Translation\nfile,Deprecated,File\nfile,,Datei\n": {"file=deprecated target", "file=Datei"},
	} {
		if got, err := termsIn(termFile(t, content), Options{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q has %q, %v; want %q", content, got, err, want)
		}
	}
}

func FuzzTerms(f *testing.F) {
	f.Add(termbase, false)
	f.Add("en;de;dnt\nfile;Datei;\nGit;;x\n", true)
	f.Fuzz(func(t *testing.T, content string, untranslated bool) {
		path := termFile(t, content)
		for _, err := range Terms(path, untranslated, Options{}) {
			if err != nil && !strings.Contains(err.Error(), path) {
				t.Errorf("%v does not name the file", err)
			}
		}
	})
}
