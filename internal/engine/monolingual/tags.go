package monolingual

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// What it costs, as a logarithm, for a target tag to depart from the source's features. A tense
// may be carried by an auxiliary, so losing it costs less than changing it.
const (
	otherTense    = 3
	lostPast      = 1
	addedPast     = 1.5
	otherVerbForm = 0.7
	otherNumber   = 2.5
	otherDegree   = 3
	// againstRule is for a tag that a mapping rule does not name.
	againstRule = 6
)

const (
	// A lemma seen less often than wellKnown may take any common tag of its part of speech.
	wellKnown = 40
	// A reading with less than one in stray of its lemma's or its form's occurrences is taken
	// for the tagger's mistake.
	stray = 50
)

func feature(features, name string) string {
	return (&syntax.Word{Features: features}).Feature(name)
}

// class puts together the parts of speech that dictionaries and taggers do not tell apart.
func class(upos string) string {
	switch upos {
	case "AUX":
		return "VERB"
	case "PROPN":
		return "NOUN"
	case "DET":
		return "PRON"
	case "SCONJ", "CCONJ", "PART":
		return "ADP"
	case "ADV":
		return "ADJ"
	}
	return upos
}

// mappingCost says how ill a target tag expresses some features.
func (m *Model) mappingCost(wanted string, tag Tag) (cost float32) {
	has := m.featuresOf(tag)
	differs := func(name string) bool {
		a, b := feature(wanted, name), feature(has, name)
		return a != "" && b != "" && a != b
	}
	switch class(m.UPOS(tag)) {
	case "NOUN":
		if differs("Number") {
			return otherNumber
		}
	case "ADJ":
		if cmp.Or(feature(wanted, "Degree"), "Pos") != cmp.Or(feature(has, "Degree"), "Pos") {
			return otherDegree
		}
	case "VERB":
		tense, got := feature(wanted, "Tense"), feature(has, "Tense")
		if tense == "" && feature(wanted, "VerbForm") == "Part" {
			tense = "Past"
		}
		switch {
		case tense != "" && got != "" && tense != got:
			cost = otherTense
		case tense == "Past" && got == "":
			cost = lostPast
		case tense == "" && got == "Past":
			cost = addedPast
		}
		if differs("VerbForm") {
			cost += otherVerbForm
		}
	}
	return cost
}

// commonTags returns, by part of speech, the tags that have a fair share of it, the commonest first.
func (m *Model) commonTags() map[string][]Tag {
	byPOS, totals := map[string][]Tag{}, map[string]int{}
	for tag := Tag(1); int(tag) < m.Tags(); tag++ {
		byPOS[m.UPOS(tag)] = append(byPOS[m.UPOS(tag)], tag)
		totals[m.UPOS(tag)] += m.TagCount(tag)
	}
	for upos, tags := range byPOS {
		tags = slices.DeleteFunc(tags, func(tag Tag) bool { return m.TagCount(tag)*stray < totals[upos] })
		slices.SortStableFunc(tags, func(a, b Tag) int { return m.TagCount(b) - m.TagCount(a) })
		byPOS[upos] = tags
	}
	return byPOS
}

// paradigm returns the tags that a word may be inflected to, its own first.
func (t *Translator) paradigm(w Word) []Tag {
	m, tags := t.Model, []Tag{w.Tag}
	upos, count := m.UPOS(w.Tag), m.Count(w.Lemma)
	for _, r := range m.readingsOf(w.Lemma) {
		if (m.UPOS(r.Tag) == upos || class(m.UPOS(r.Tag)) == class(upos) && m.UPOS(r.Tag) != "PROPN") && int(r.Count)*stray >= count && !slices.Contains(tags, r.Tag) {
			tags = append(tags, r.Tag)
		}
	}
	if count < wellKnown && (upos == "NOUN" || upos == "VERB" || upos == "ADJ") {
		for _, tag := range t.commonTags[upos] {
			if !slices.Contains(tags, tag) {
				tags = append(tags, tag)
			}
		}
	}
	return tags
}
