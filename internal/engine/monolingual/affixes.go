package monolingual

import (
	"cmp"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/syntax/lemma"
)

const (
	// mostAffixRules keeps the commonest rules, since each is tried on every word that is guessed.
	mostAffixRules = 40
	// A rule takes off or puts on at most longestAffix bytes at one end, and leaves at least
	// shortestStem. Beyond that, words are alike by chance.
	longestAffix, shortestStem = 3, 2
)

// An affixRule turns a form into a headword.
type affixRule struct {
	Prefix, Suffix, Ending uint32 // the first two are taken off
	Features               uint32 // what the affixes mean, if that is known
	Weight                 float32
}

// An affixed is a headword, with the features of its translation if that is inflected.
type affixed struct{ word, features string }

// affixCounts counts, for each rule, the features of the forms that it was seen with.
type affixCounts map[lemma.Rule]map[string]int

func (c affixCounts) add(form affixed, headword string) {
	from := skeleton(form.word)
	r := lemma.RuleBetween(from, skeleton(headword))
	if r == (lemma.Rule{}) || r.NewPrefix != "" || max(len(r.OldPrefix), len(r.OldSuffix), len(r.NewSuffix)) > longestAffix ||
		len(from)-len(r.OldPrefix)-len(r.OldSuffix) <= shortestStem {
		return
	}
	if c[r] == nil {
		c[r] = map[string]int{}
	}
	c[r][form.features]++
}

// addPairs takes each of some synonyms for a form of each whose translation is not inflected.
func (c affixCounts) addPairs(synonyms []affixed) {
	for _, form := range synonyms {
		for _, base := range synonyms {
			if base.features == "" {
				c.add(form, base.word)
			}
		}
	}
}

// keepRules weighs the commonest rules, and gives each the features that most of its forms have.
func (s *Stems) keepRules(counts affixCounts) {
	totals := map[lemma.Rule]int{}
	for r, byFeatures := range counts {
		for _, n := range byFeatures {
			totals[r] += n
		}
	}
	rules := slices.SortedFunc(maps.Keys(totals), func(a, b lemma.Rule) int {
		return cmp.Or(totals[b]-totals[a], cmp.Compare(a.OldPrefix, b.OldPrefix), cmp.Compare(a.OldSuffix, b.OldSuffix), cmp.Compare(a.NewSuffix, b.NewSuffix))
	})
	s.rules = []affixRule{{Weight: strippedLetter}}
	for _, r := range rules[:min(len(rules), mostAffixRules)] {
		// Weights level off, since what is common among headwords is not so in text.
		rule := affixRule{Prefix: s.affixes.Add(r.OldPrefix), Suffix: s.affixes.Add(r.OldSuffix), Ending: s.affixes.Add(r.NewSuffix)}
		rule.Weight = float32(totals[r]) / float32(totals[r]+totals[rules[0]]/4)
		for features, n := range counts[r] {
			if 2*n > totals[r] {
				rule.Features = s.affixes.Add(features)
			}
		}
		s.rules = append(s.rules, rule)
	}
}
