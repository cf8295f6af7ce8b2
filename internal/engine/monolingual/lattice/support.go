package lattice

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
)

// supportCost is that of putting in the auxiliary, where the corpus has it.
const supportCost = 1

// supportSample is enough sentences to tell the commonest auxiliary.
const supportSample = 20000

// A Support is the commonest auxiliary of infinitives, which is taken to mean nothing: English
// "do". It is the one verb that the corpus may add to a translation. The zero value is none.
type Support struct{ Lemma, Infinitive uint32 }

// FindSupport returns the support of a corpus.
func FindSupport(m *monolingual.Model) (best Support) {
	counts := map[Support]int{}
	for sentence := 0; sentence < m.Len(); sentence += 1 + m.Len()/supportSample {
		tree, tokens := m.Tree(sentence), m.Tokens(sentence)
		for i, w := range tree {
			if w.Relation == "aux" && w.Head >= 0 && tree[w.Head].UPOS == "VERB" && tree[w.Head].Feature("VerbForm") == "Inf" {
				s := Support{tokens[i].Lemma, uint32(tokens[w.Head].Tag)}
				if counts[s]++; counts[s] > counts[best] {
					best = s
				}
			}
		}
	}
	return best
}

// Is reports whether a word is the support.
func (s Support) Is(m *monolingual.Model, w monolingual.Word) bool {
	return s.Lemma != 0 && w.Lemma == s.Lemma && m.UPOS(w.Tag) == "AUX"
}

// Split returns the support in the tense of a verb, and the verb as an infinitive. It fails for
// what is no full verb.
func (s Support) Split(m *monolingual.Model, verb Phrase) (auxiliary, infinitive Phrase, ok bool) {
	if m.UPOS(verb.Head().Tag) != "VERB" {
		return auxiliary, verb, false
	}
	tense := cmp.Or(m.Feature(verb.Head().Tag, "Tense"), "Pres")
	var inflections []monolingual.Inflection
	for i := range m.Tags() {
		w := monolingual.Word{Lemma: s.Lemma, Tag: monolingual.Tag(i)}
		if m.WordCount(w) > 0 && s.Is(m, w) && m.Feature(w.Tag, "Tense") == tense {
			inflections = append(inflections, monolingual.Inflection{Tag: w.Tag})
		}
	}
	if inflections == nil {
		return auxiliary, verb, false
	}
	c := m.Insertion(monolingual.Word{Lemma: s.Lemma, Tag: inflections[0].Tag})
	c.Tag, c.Option.Inflections, c.Option.Weight = 0, inflections, -supportCost
	verb.Choices = slices.Clone(verb.Choices)
	verb.Choices[0].Tag = monolingual.Tag(s.Infinitive)
	return phraseOf(c), verb, true
}
