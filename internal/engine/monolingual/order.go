package monolingual

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// mostUnits is the length from which a sentence is left alone, since rules that put words in
// could multiply it without end.
const mostUnits = 2 * longestLine

// restructure puts the units into the order of the source language's clause rules, if it has any.
func (t *Translator) restructure(s *Sentence, tree syntax.Tree) {
	if tree == nil || t.Restructure == nil {
		return
	}
	places := make([]int, len(tree))
	for place, token := range t.Restructure(tree) {
		places[token] = place
	}
	units := slices.Clone(s.Units)
	slices.SortStableFunc(units, func(a, b Unit) int { return places[a.first] - places[b.first] })
	if anchorsInOrder(units) {
		s.Units = units
	}
}

func anchorsInOrder(units []Unit) bool {
	last := -1
	for i := range units {
		if u := &units[i]; u.Anchored {
			if u.first < last {
				return false
			}
			last = u.first
		}
	}
	return true
}

// applyRules runs each order rule once over the units, from left to right.
func (t *Translator) applyRules(s *Sentence) {
	for _, rule := range t.Rules.orders {
		for at := 0; at+len(rule.patterns) <= len(s.Units); {
			end := at + len(rule.patterns)
			result, ok := t.rewrite(s, rule, s.Units[at:end])
			if !ok || len(result) == 0 && len(s.Units) == len(rule.patterns) || len(s.Units) > mostUnits {
				at++
				continue
			}
			s.Units = slices.Replace(s.Units, at, end, result...)
			at += len(result)
		}
	}
}

// rewrite returns what a rule makes of some units. It does not apply where it would lose a
// literal or a given translation, or change the order of the anchored units.
func (t *Translator) rewrite(s *Sentence, rule orderRule, units []Unit) (result []Unit, ok bool) {
	for i, p := range rule.patterns {
		u := &units[i]
		kept := slices.Contains(rule.result, resultItem{place: i})
		if !t.fits(p, u) || !kept && (u.given || s.Text.Tokens[u.first].Literal()) {
			return nil, false
		}
	}
	for _, item := range rule.result {
		if item.word == "" {
			result = append(result, units[item.place])
			continue
		}
		sum := tally{Translator: t}
		for _, p := range t.read(item.word, "") {
			sum.add(&p, "", p.share)
		}
		if options := sum.finish(1); len(options) > 0 {
			word := syntax.Word{Form: item.word, Lemma: item.word, UPOS: t.Model.UPOS(options[0].HeadWord().Tag), Relation: "dep"}
			result = append(result, Unit{Options: options, first: units[0].first, end: units[0].first, word: word, given: true})
		}
	}
	return result, anchorsInOrder(result)
}

// fits reports whether a unit matches a pattern. With no tagger, it has the tags of its likeliest translation.
func (t *Translator) fits(p pattern, u *Unit) bool {
	names, word := []string{u.key}, u.word
	for _, a := range u.lemmas {
		if !a.guessed {
			names = append(names, a.lemma)
		}
	}
	if word.UPOS == "" {
		tag := u.Options[0].HeadWord().Tag
		word.UPOS, word.Features = t.Model.UPOS(tag), t.Model.featuresOf(tag)
	}
	return p.matches(&word, names...)
}
