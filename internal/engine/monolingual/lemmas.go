package monolingual

import (
	"slices"
	"strings"
)

// How far each way of finding a lemma is trusted, beside the word's own entry.
const (
	listedLemma  = 0.6
	taggedLemma  = 0.6
	guessedLemma = 0.7
)

// An analysis is a headword that a source word may be a form of.
type analysis struct {
	lemma    string
	weight   float32
	features string // those that the dictionary or a rule implies
	upos     string // likewise
	guessed  bool
}

func hasLemma(analyses []analysis, lemma string) bool {
	return slices.ContainsFunc(analyses, func(a analysis) bool { return a.lemma == lemma })
}

// lemmatise returns the analyses of a unit. The word itself is one, if it is a headword.
func (t *Translator) lemmatise(u *Unit) []analysis {
	analyses, final := t.Rules.lemmas(u.key, t.Stems.spelledLike)
	if final {
		return analyses
	}
	senses := t.Dictionary.Lookup(u.key)
	if len(senses) > 0 {
		analyses = append(analyses, analysis{lemma: u.key, weight: 1})
	}
	listed := 0
	for _, sense := range senses {
		if sense.Lemma != "" && !hasLemma(analyses, sense.Lemma) {
			listed++
			a := analysis{lemma: sense.Lemma, weight: listedLemma / float32(listed)}
			if tag := t.inflectionOf(sense.Target); tag != 0 {
				a.upos, a.features = t.Model.UPOS(tag), t.Model.featuresOf(tag)
			}
			analyses = append(analyses, a)
		}
	}
	// Treebanks make "I" the lemma of "me", which is of no use in translating it.
	tagged := strings.ToLower(u.word.Lemma)
	if (u.word.UPOS != "PRON" || len(senses) == 0) && !hasLemma(analyses, tagged) && t.Dictionary.Has(tagged) {
		analyses = append(analyses, analysis{lemma: tagged, weight: taggedLemma})
	}
	homograph := u.word.UPOS == "VERB" && len(analyses) == 1 && len(senses) > 0 && senses[0].POS == "NOUN"
	if len(senses) > 0 && t.isGrammatical(senses[0].Target) || u.word.UPOS != "" && len(analyses) > 0 && !homograph {
		return analyses
	}
	for _, guess := range t.Stems.guess(u.key) {
		if !hasLemma(analyses, guess.lemma) {
			guess.weight *= guessedLemma
			analyses = append(analyses, guess)
		}
	}
	return analyses
}

// inflectionOf returns the tag of the first inflected word in a translation, if any.
func (t *Translator) inflectionOf(target string) Tag {
	m := t.Model
	for key := range strings.FieldsSeq(target) {
		if r := m.commonestReading(key); r != nil && m.Lemmas.Word(r.Lemma) != key {
			return r.Tag
		}
	}
	return 0
}

// isGrammatical reports whether a translation is one function word, and no verb.
func (t *Translator) isGrammatical(target string) bool {
	m := t.Model
	r := m.commonestReading(strings.ToLower(target))
	return r != nil && m.Grammatical(r.Tag) && m.UPOS(r.Tag) != "AUX"
}
