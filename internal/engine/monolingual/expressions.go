package monolingual

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/dictionary"
)

const (
	// respelled is the probability of an entry that matches only once a word is lemmatised.
	respelled = 0.5
	// mostLemmas is how many analyses of a word are tried in an expression.
	mostLemmas = 4
)

// joinParticles finds the verbs whose particle stands apart, at the end of its clause, and makes
// one headword with them. It moves the particle to its verb, and gives the two their options.
func (t *Translator) joinParticles(s *Sentence) {
	for p := range s.Units {
		if !t.mayBeParticle(s, p) {
			continue
		}
		first, end := p, p
		for first > 0 && !s.Units[first-1].Anchored {
			first--
		}
		if p+1 < len(s.Units) && s.Units[p+1].first < s.Units[p].first && !s.Units[p+1].Anchored {
			end = p + 2 // restructuring has put it before its verb
		}
		for v := end - 1; v >= first; v-- {
			if options := t.withParticle(s, &s.Units[v], &s.Units[p]); len(options) > 0 {
				s.Units[v].Options = append(s.Units[v].Options, options...)
				particle, afterVerb := s.Units[p], v+1
				if v > p {
					afterVerb-- // the verb moves up when the particle is taken out
				}
				s.Units = slices.Insert(slices.Delete(s.Units, p, p+1), afterVerb, particle)
				break
			}
		}
	}
}

func (t *Translator) mayBeParticle(s *Sentence, i int) bool {
	u := &s.Units[i]
	switch {
	case u.given || len(u.lemmas) == 0:
		return false
	case u.word.Relation == "compound:prt" || u.end == len(s.Text.Tokens):
		return true
	}
	return i+1 < len(s.Units) && (s.Units[i+1].Anchored || t.Model.UPOS(s.Units[i+1].Options[0].Words[0].Tag) == "CCONJ")
}

func (t *Translator) withParticle(s *Sentence, verb, particle *Unit) []Option {
	if verb.first >= particle.first {
		return nil
	}
	sum := tally{Translator: t}
	for _, a := range verb.lemmas {
		a.upos = "VERB"
		if senses := t.Dictionary.Lookup(particle.key + a.lemma); len(senses) > 0 {
			t.addSenses(&sum, s, verb, a, senses)
		}
	}
	return slices.DeleteFunc(sum.finish(2), func(o Option) bool { return class(t.Model.UPOS(o.HeadWord().Tag)) != "VERB" })
}

// addExpressions gives each unit the entries of several words that begin with it.
func (t *Translator) addExpressions(s *Sentence) {
	for start := range s.Units {
		for end := start + 1; end <= min(len(s.Units), start+dictionary.MaxWords); end++ {
			last := &s.Units[end-1]
			if last.given || s.Text.Tokens[last.first].Literal() || last.Anchored && end == start+1 {
				break
			}
			if end > start+1 && !last.Anchored {
				s.Units[start].Options = append(s.Units[start].Options, t.expression(s, s.Units[start:end])...)
			}
		}
	}
}

// expression looks up some units in their written order. Any one may be lemmatised, and then
// also stand last, which is where many dictionaries have the verb.
func (t *Translator) expression(s *Sentence, units []Unit) []Option {
	units = slices.Clone(units)
	slices.SortStableFunc(units, func(a, b Unit) int { return a.first - b.first })
	keys := make([]string, len(units))
	for i := range units {
		keys[i] = s.Text.Tokens[units[i].first].Key
		if units[i].lemmas != nil {
			keys[i] = units[i].key
		}
	}
	sum, tried := tally{Translator: t}, map[string]bool{}
	try := func(u *Unit, a analysis, keys ...[]string) {
		a.lemma = strings.Join(slices.Concat(keys...), " ")
		if !tried[a.lemma] {
			tried[a.lemma] = true
			t.addSenses(&sum, s, u, a, t.Dictionary.Lookup(a.lemma))
		}
	}
	try(&units[len(units)-1], analysis{weight: 1}, keys)
	for i := range units {
		u := &units[i]
		for _, a := range u.lemmas[:min(len(u.lemmas), mostLemmas)] {
			lemma := []string{a.lemma}
			a.weight *= respelled
			try(u, a, keys[:i], lemma, keys[i+1:])
			if class(t.Model.UPOS(u.Options[0].HeadWord().Tag)) == "VERB" {
				a.upos = "VERB"
				try(u, a, keys[:i], keys[i+1:], lemma)
			}
		}
	}
	// Dictionaries list "I was; I was not" as one entry, and a negation must not come or go by it.
	negative := func(o Option) bool { return slices.ContainsFunc(o.Words, t.Model.negates) }
	negated := slices.ContainsFunc(units, func(u Unit) bool { return negative(u.Options[0]) })
	return slices.DeleteFunc(sum.finish(len(units)), func(o Option) bool {
		return negative(o) != negated && !slices.ContainsFunc(o.Words, func(w Word) bool { return !t.Model.Grammatical(w.Tag) })
	})
}
