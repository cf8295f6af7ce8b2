// Package lemma is the reversible lemmatiser of Carl, Schmidt and Schütz (2005). A word is
// a lemma and a [Rule] that gives the word back exactly. Where the rule is not known, as in
// generating a translation, it is guessed from the lemma and the tag: the rule seen most often
// with both (the paper's model F), or else with the longest ending of the lemma (S-dyn).
//
// The paper's rules and lexicon are written by hand, for English. Here they are learned from
// a treebank, lemmas are found by the same two models run the other way, a rule may change
// the beginning of a word too, and a lemma keeps the capitals that the treebank gives it.
// A look-up takes time in proportion to the length of the word.
package lemma

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
)

// An Entry is a word of a treebank.
type Entry struct {
	Form, Lemma string
	Tag
}

// A Lemmatiser is a trained model. It is safe for concurrent use.
type Lemmatiser struct {
	tags          *tagSet
	lemmas, forms *guesser
}

// Train learns from every word of a text, so that frequent forms come first.
func Train(entries []Entry) *Lemmatiser {
	counts := map[Entry]uint32{}
	var distinct []Entry
	for _, e := range entries {
		e.Form = strings.ToLower(e.Form)
		if counts[e]++; counts[e] == 1 {
			distinct = append(distinct, e)
		}
	}
	l := &Lemmatiser{tags: newTagSet(entries)}
	var lemmas, forms []observation
	for _, e := range distinct {
		tag, _ := l.tags.find(e.Tag)
		if !e.Standard() { // its rule says nothing of other words with the same native tag
			tag.coarse = tag.fine
		}
		lemmas = append(lemmas, observation{tag, e.Form, RuleBetween(e.Form, e.Lemma), counts[e]})
		forms = append(forms, observation{tag, strings.ToLower(e.Lemma), RuleBetween(e.Lemma, e.Form), counts[e]})
	}
	l.lemmas, l.forms = newGuesser(lemmas, l.tags.len()), newGuesser(forms, l.tags.len())
	return l
}

// Lemma returns the lemma of a word.
func (l *Lemmatiser) Lemma(form string, tag Tag) string {
	lower := strings.ToLower(form)
	for lemma := range l.lemmas.guesses(lower, l.tags.nearest(tag)) {
		if tag.UPOS == "PROPN" && form != lower && strings.EqualFold(lemma, form) {
			break // a name knows its own capitals best
		}
		return lemma
	}
	return form
}

// Inflect returns the likeliest form of a lemma, with the lemma's capitals. The tag need
// not be complete: the most frequent one that agrees best with it is taken.
func (l *Lemmatiser) Inflect(lemma string, tag Tag) string { return l.Inflections(lemma, tag, 1)[0] }

// Inflections returns from one to n forms, the likeliest first. Those that were seen with
// the lemma and the tag come before those guessed from its ending.
func (l *Lemmatiser) Inflections(lemma string, tag Tag, n int) []string {
	var forms []string
	for form := range l.forms.guesses(strings.ToLower(lemma), l.tags.nearest(tag)) {
		if form = withCapitalsOf(lemma, form); !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
		if len(forms) >= n {
			break
		}
	}
	if len(forms) == 0 {
		return []string{lemma}
	}
	return forms
}

// withCapitalsOf copies capitals for as long as a form spells its lemma: I, but me.
func withCapitalsOf(lemma, form string) string {
	lower := strings.ToLower(lemma)
	if lower == lemma || len(lower) != len(lemma) {
		return form
	}
	shared := sharedPrefix(lower, form)
	if shared == 0 && len(lemma) > 1 { // Apfel, Äpfel
		return Title.write(form)
	}
	return lemma[:shared] + form[shared:]
}

// Encode appends the lemmatiser to w.
func (l *Lemmatiser) Encode(w *flat.Writer) {
	l.tags.encode(w)
	l.lemmas.encode(w)
	l.forms.encode(w)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader) *Lemmatiser {
	tags := decodeTagSet(r)
	return &Lemmatiser{tags, decodeGuesser(r, tags.len()), decodeGuesser(r, tags.len())}
}
