package sentence

import (
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// treebankSentences returns those that end in a stop, since a heading's end cannot be seen.
func treebankSentences(t *testing.T, name string) (sentences []string) {
	t.Helper()
	for _, line := range testenv.Lines(t, name) {
		if text, ok := strings.CutPrefix(line, "# text = "); ok && text != "" && strings.ContainsAny(text[len(text)-1:], ".!?") {
			sentences = append(sentences, text)
		}
	}
	return sentences
}

// mistakes joins sentences, and counts the cuts that are wrong and those that are missed.
func mistakes(a Abbreviations, sentences []string) (wrong, missed int) {
	ends, at := map[int]bool{}, 0
	for _, s := range sentences {
		at += len(s) + len(" ")
		ends[at] = true
	}
	missed, at = len(sentences), 0
	for _, part := range a.Split(strings.Join(sentences, " ") + " ") {
		if at += len(part); ends[at] {
			missed--
		} else {
			wrong++
		}
	}
	return wrong, missed
}

func TestLearningHelpsOnTreebanks(t *testing.T) {
	before, after, total := 0, 0, 0
	for _, c := range [][2]string{
		{"ud-de/de_gsd-ud-dev.conllu.gz", "ud-pud/de_pud-ud-test.conllu.gz"},
		{"ud-en/en_ewt-ud-train.conllu.gz", "ud-pud/en_pud-ud-test.conllu.gz"},
		{"ud-fr/fr_sequoia-ud-train.conllu.gz", "ud-pud/fr_pud-ud-test.conllu.gz"},
		{"ud-el/el_gdt-ud-train.conllu.gz", "ud-el/el_gdt-ud-test.conllu.gz"},
	} {
		var l Learner
		for _, s := range treebankSentences(t, c[0]) {
			l.Add(s)
		}
		sentences := treebankSentences(t, c[1])
		wrongBefore, missedBefore := mistakes(Abbreviations{}, sentences)
		wrong, missed := mistakes(l.Abbreviations(), sentences)
		t.Logf("%s, %d sentences: wrong cuts %d to %d, missed %d to %d", c[1], len(sentences), wrongBefore, wrong, missedBefore, missed)
		before, after, total = before+wrongBefore+missedBefore, after+wrong+missed, total+len(sentences)
	}
	if after >= before || 100*after > 2*total {
		t.Errorf("%d mistakes in %d sentences; want at most 2%%, and fewer than the %d by shape alone", after, total, before)
	}
}
