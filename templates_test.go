package precedent_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
)

// recombinations returns new sentences that begin as one of the sample's and end as another,
// joined at a word that both have. Unlike mutations, most are well formed.
func recombinations() (lines []string) {
	const n = 40
	random := rand.New(rand.NewPCG(5, 6))
	var sources []string
	for source := range sample.Pairs() {
		sources = append(sources, source)
	}
	for len(lines) < n {
		a, b := strings.Fields(sources[random.IntN(len(sources))]), strings.Fields(sources[random.IntN(len(sources))])
		if len(a) < 3 || len(b) < 3 || a[len(a)-2] != b[len(b)-2] {
			continue
		}
		line := strings.Join(a[:len(a)-1], " ") + " " + b[len(b)-1]
		if !slices.Contains(sources, line) && strings.HasSuffix(a[len(a)-1], line[len(line)-1:]) {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestTemplatesTakeTermsLiteralsAndNames(t *testing.T) {
	_, memory := sampleMemory(t, 1)
	for _, example := range [][2]string{
		{"Kopiere %s nach %d.", "Copy %s to %d."}, {"Kopiere Hotel nach %d.", "Copy hotel to %d."},
		{"Grüße Anna herzlich.", "Greet Anna warmly."}, {"Grüße Paul herzlich.", "Greet Paul warmly."},
	} {
		mustAdd(t, memory, precedent.Example{Source: example[0], Target: example[1]})
	}
	if _, err := memory.Train(t.Context(), precedent.TrainOptions{NoTune: true, Engines: []string{"template"}}); err != nil {
		t.Fatal(err)
	}
	o := precedent.TranslateOptions{Engine: "template"}
	checkAnswers(t, "template", translateAll(t, memory, recombinations(), o))
	if _, err := memory.ImportGlossary(t.Context(), []string{writeFile(t, "terms.tsv", "Apotheke\tdrug store\n")}, precedent.GlossaryOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{"Kopiere %1$s nach %d.", "Copy %1$s to %d."},
		{"Grüße Xaver herzlich.", "Greet Xaver warmly."},
		{"Wo ist die Apotheke?", "Where is the drug store?"},
	} {
		if got := translateAll(t, memory, c[:1], o)[0]; got.Text != c[1] || len(got.Examples) == 0 {
			t.Errorf("%q gives %q from %d examples, want %q", c[0], got.Text, len(got.Examples), c[1])
		}
	}
}
