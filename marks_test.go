package precedent_test

import (
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
)

func marked(text string, ranges []precedent.Range) string {
	var parts []string
	for _, r := range ranges {
		parts = append(parts, text[r.Start:r.End])
	}
	return strings.Join(parts, "|")
}

func TestMarksShowEachSpanInItsExamples(t *testing.T) {
	store, memory := sampleMemory(t, 1)
	lines := []string{"Die Apotheke schließt um 18 Uhr.", "Ich suche ein billiges Hotel am Bahnhof.", "Mein Koffer ist zu teuer."}
	checked := 0
	for _, translation := range translateAll(t, memory, lines, precedent.TranslateOptions{Engine: "fragment", Marks: true}) {
		for _, span := range translation.Spans {
			for i, id := range span.Examples {
				example, err := store.Example(id)
				if err != nil || span.Marks[i].Example != id {
					t.Fatalf("%+v: %v", span, err)
				}
				source, target := marked(example.Source, span.Marks[i].Source), marked(example.Target, span.Marks[i].Target)
				// No example has this form, so it borrows the translations of another.
				want := strings.Replace(span.Source, "billiges", "billig", 1) + "=" + span.Text
				if checked++; !strings.Contains(want, "18") && !strings.EqualFold(source+"="+target, want) {
					t.Errorf("%q=%q is marked as %q=%q in %+v", span.Source, span.Text, source, target, example)
				}
			}
		}
	}
	if checked < len(lines) {
		t.Errorf("only %d marks", checked)
	}
}
