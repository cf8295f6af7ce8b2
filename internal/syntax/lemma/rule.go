package lemma

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Orthography says how a word is capitalised. It is the paper's feature O.
type Orthography uint8

// The orthographies. All but the last work on the lower-cased word.
const (
	Lower Orthography = iota
	Title
	Upper
	Mixed // no pattern: the rule spells the capitals out
)

// A Rule turns one word into another. It replaces what stands before and after the stem that
// they share, and then capitalises: "machen" to "Gemacht" is {"", "ge", "en", "t", Title}.
type Rule struct {
	OldPrefix, NewPrefix string
	OldSuffix, NewSuffix string
	Orthography          Orthography
}

// RuleBetween returns a rule that makes exactly the one string from the other, whatever their bytes.
func RuleBetween(from, to string) Rule {
	lower := strings.ToLower(to)
	for o := Lower; o < Mixed; o++ {
		if o.write(lower) == to {
			return align(strings.ToLower(from), lower, o)
		}
	}
	return align(from, to, Mixed)
}

// Apply returns the word that the rule makes, and whether the rule fits.
func (r Rule) Apply(word string) (string, bool) {
	if r.Orthography != Mixed {
		word = strings.ToLower(word)
	}
	stem, begins := strings.CutPrefix(word, r.OldPrefix)
	stem, ends := strings.CutSuffix(stem, r.OldSuffix)
	if !begins || !ends {
		return "", false
	}
	return r.Orthography.write(r.NewPrefix + stem + r.NewSuffix), true
}

func (o Orthography) write(lower string) string {
	switch first, size := utf8.DecodeRuneInString(lower); {
	case o == Upper:
		return strings.ToUpper(lower)
	case o == Title && size > 0:
		return string(unicode.ToTitle(first)) + lower[size:]
	}
	return lower
}

// stemReach is how many bytes into a word its stem may begin. It keeps the search linear.
const stemReach = 24

// align takes the longest shared stretch for the stem, and the first of equals.
func align(from, to string, o Orthography) Rule {
	var fromStart, toStart, longest int
	for i := range from[:min(len(from), stemReach)] {
		for j := range to[:min(len(to), stemReach)] {
			if n := sharedPrefix(from[i:], to[j:]); n > longest {
				fromStart, toStart, longest = i, j, n
			}
		}
	}
	return Rule{from[:fromStart], to[:toStart], from[fromStart+longest:], to[toStart+longest:], o}
}

// sharedPrefix returns the length in bytes of the whole letters that both begin with.
func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	for n > 0 && n < len(a) && !utf8.RuneStart(a[n]) {
		n--
	}
	return n
}
