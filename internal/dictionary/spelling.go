package dictionary

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/text"
)

// This file finds the headwords behind a word that is none, by spelling alone.

const (
	// leastStem is the fewest letters that a word shares with a relative, and longestEnding the
	// most that either has after those.
	leastStem     = 3
	longestEnding = 3
	// mostNeighbours bounds the headwords looked at for one stem.
	mostNeighbours = 400
	// longestWord is the most bytes in a word that is taken apart.
	longestWord = 80
)

// skeleton returns a word without what inflection tends to change within a stem: accents,
// and the doubling of letters. So Dutch "loopt" shares "lop" with "lopen".
func skeleton(word string) string {
	letters, last := make([]byte, 0, len(word)), rune(0)
	for _, r := range norm.NFD.String(word) {
		if r != last && (r < '\u0300' || r > '\u036f') {
			letters, last = utf8.AppendRune(letters, r), r
		}
	}
	return string(letters)
}

// sortBySkeleton returns the headwords that are one word, for binary search.
func sortBySkeleton(v *volume) (ids []uint32) {
	skeletons := make([]string, v.headwords.Len())
	for id := range uint32(len(skeletons)) {
		if word := v.headwords.Word(id); v.starts[id] < v.starts[id+1] && text.IsLetters(word) {
			ids, skeletons[id] = append(ids, id), skeleton(word)
		}
	}
	slices.SortFunc(ids, func(a, b uint32) int { return cmp.Or(strings.Compare(skeletons[a], skeletons[b]), cmp.Compare(a, b)) })
	return ids
}

// relativesOf returns the headwords that a word is likeliest to be a form of: those that differ
// from it only in an ending, and by the fewest letters.
func (d *Dictionary) relativesOf(key string) (relatives []string) {
	if len(key) > longestWord || !text.IsLetters(key) {
		return nil
	}
	letters, least := []rune(skeleton(key)), 2*longestEnding
	for cut := 0; cut <= min(least, longestEnding) && len(letters)-cut >= max(leastStem, cut+2); cut++ {
		stem := string(letters[:len(letters)-cut])
		for _, v := range d.volumes {
			first, _ := slices.BinarySearchFunc(v.bySkeleton, stem, func(id uint32, stem string) int {
				return strings.Compare(skeleton(v.headwords.Word(id)), stem)
			})
			for _, id := range v.bySkeleton[first:min(first+mostNeighbours, len(v.bySkeleton))] {
				headword := v.headwords.Word(id)
				ending, ok := strings.CutPrefix(skeleton(headword), stem)
				if !ok {
					break
				}
				added := utf8.RuneCountInString(ending)
				if added > longestEnding || added >= len(letters)-cut || cut+added > least {
					continue
				}
				if cut+added < least {
					least, relatives = cut+added, relatives[:0]
				}
				if !slices.Contains(relatives, headword) {
					relatives = append(relatives, headword)
				}
			}
		}
	}
	return relatives
}

// splitCompound returns the two headwords that a word is made of, with the longest last part that
// there is. Up to two letters may link them, as in "Arbeit-s-zimmer".
func (d *Dictionary) splitCompound(key string) (first, last string, ok bool) {
	const leastFirst, leastLast, longestLink = 3, 4, 2
	if len(key) > longestWord {
		return "", "", false
	}
	letters := []rune(key)
	for at := leastFirst; at+leastLast <= len(letters); at++ {
		if last = string(letters[at:]); !d.Has(last) {
			continue
		}
		for link := 0; link <= longestLink && at-link >= leastFirst+min(link, 1); link++ {
			if first = string(letters[:at-link]); d.Has(first) {
				return first, last, true
			}
		}
	}
	return "", "", false
}
