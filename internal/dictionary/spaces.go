package dictionary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/vocab"
)

// lostSpaces reports whether a large dictionary has too few translations of several words. In
// FreeDict's Dutch and Spanish ones most are run together, as in "domesticanimal"; elsewhere
// a sixth or more have a space.
func lostSpaces(targets *vocab.Vocabulary) bool {
	const large, oneIn = 1000, 10
	spaced := 0
	for id := range uint32(targets.Len()) {
		if strings.Contains(targets.Word(id), " ") {
			spaced++
		}
	}
	return targets.Len() >= large && spaced*oneIn < targets.Len()
}

// Separate restores the spaces in a sense's Target, if it is from a dictionary that has lost
// them. A target that known does not accept is cut into the fewest words that it does, which
// it is asked about in lower case. So it should know a good part of the language.
func (d *Dictionary) Separate(target string, known func(word string) bool) string {
	lower := strings.ToLower(target)
	damaged := func(v *volume) bool {
		_, has := v.targets.ID(target)
		return v.runTogether && has
	}
	if len(lower) != len(target) || len(target) > longestWord || strings.Contains(target, " ") || !slices.ContainsFunc(d.volumes, damaged) || known(lower) {
		return target
	}
	const mostWords = 4
	best := make([][]string, len(target)+1) // the words of each prefix
	best[0] = []string{}
	for end := 1; end <= len(target); end++ {
		for start := range end {
			fewer := best[start] != nil && len(best[start]) < mostWords && (best[end] == nil || len(best[start])+1 < len(best[end]))
			// A single letter is an ending, unless it is an article between two words.
			if fewer && (end-start > 1 || lower[start] == 'a' && start > 0 && end < len(target)) && known(lower[start:end]) {
				best[end] = append(slices.Clip(best[start]), target[start:end])
			}
		}
	}
	return cmp.Or(strings.Join(best[len(target)], " "), target)
}
