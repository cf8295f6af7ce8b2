package syntax

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax/lemma"
)

// A Tally counts the words that a model gets right, as the script of the CoNLL 2018 shared
// task does when the words are given: punctuation counts, subtypes of relations do not, and
// of the features only the universal ones.
type Tally struct {
	Sentences, Words             int
	UPOS, XPOS, Features, Lemmas int
	Heads, Labelled              int
	// Reversed words come back exactly from the lemma and rule that the lemmatiser gives them.
	Reversed int
	// Inflected words come back from their true lemma and tags alone, but for their capitals.
	Inflected int
	// Regenerated words do so from the lemma and tags that the model itself gives them.
	Regenerated int
	// Standard words are those not set aside as typing errors, abbreviations, slang or clitics.
	Standard, StandardInflected int
}

// Add counts a sentence.
func (t *Tally) Add(m *Model, gold, parsed Tree) {
	count := func(n *int, right bool) {
		if right {
			*n++
		}
	}
	t.Sentences++
	for i := range gold {
		want, got := &gold[i], &parsed[i]
		t.Words++
		count(&t.UPOS, got.UPOS == want.UPOS)
		count(&t.XPOS, got.XPOS == want.XPOS)
		count(&t.Features, got.Features == want.Features || slices.Equal(universalFeatures(got.Features), universalFeatures(want.Features)))
		count(&t.Lemmas, got.Lemma == want.Lemma)
		count(&t.Heads, got.Head == want.Head)
		count(&t.Labelled, got.Head == want.Head && got.Universal() == want.Universal())

		back, _ := lemma.RuleBetween(got.Lemma, got.Form).Apply(got.Lemma)
		count(&t.Reversed, back == want.Form)
		inflected := strings.EqualFold(m.Lemmatiser.Inflect(want.Lemma, want.Tag()), want.Form)
		count(&t.Inflected, inflected)
		count(&t.Regenerated, strings.EqualFold(m.Lemmatiser.Inflect(got.Lemma, got.Tag()), want.Form))
		count(&t.Standard, want.standard())
		count(&t.StandardInflected, want.standard() && inflected)
	}
}

func (w *Word) standard() bool {
	clitic := w.UPOS != "PUNCT" && strings.ContainsAny(w.Form, "'’") && !strings.ContainsAny(w.Lemma, "'’")
	return !clitic && w.Tag().Standard()
}

func universalFeatures(features string) []string {
	kept := slices.DeleteFunc(strings.Split(features, "|"), func(feature string) bool {
		switch name, _, _ := strings.Cut(feature, "="); name {
		case "PronType", "NumType", "Poss", "Reflex", "Foreign", "Abbr", "Gender", "Animacy", "Number", "Case", "Definite",
			"Degree", "VerbForm", "Mood", "Tense", "Aspect", "Voice", "Evident", "Polarity", "Person", "Polite":
			return false
		}
		return true
	})
	slices.Sort(kept)
	return kept
}
