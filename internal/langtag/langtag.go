// Package langtag matches BCP 47 language tags, for stores and for files that hold
// several languages.
//
// It departs from RFC 4647 in one way: subtags after the first may stand in any order,
// so that zh-TW covers zh-Hant-TW.
package langtag

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// MaxLength bounds a tag, in bytes, since parsing and comparing tags takes quadratic time.
// RFC 5646 asks for room for 35.
const MaxLength = 255

// Parse returns a tag's usual spelling. It takes any letter case, and - or _.
// The empty tag stays empty.
func Parse(tag string) (string, error) {
	if tag == "" {
		return "", nil
	}
	if len(tag) > MaxLength {
		return "", notATag(tag)
	}
	// Trados, and so the European Commission's memories, write DA-01 for plain Danish.
	bare := strings.TrimSuffix(tag, "-01")
	parsed, err := language.Raw.Parse(bare)
	if err == nil {
		return parsed.String(), nil
	}
	// A well-formed code need not be registered: small languages come late to lists.
	if unknown := language.ValueError(nil); errors.As(err, &unknown) && unknown.Subtag() == strings.ToLower(bare) {
		return unknown.Subtag(), nil
	}
	return "", notATag(tag)
}

func notATag(tag string) error {
	return fmt.Errorf("%.60q is not a language tag; use one such as de, en-GB or zh-Hant", tag)
}

// Normal is [Parse] for a tag found in a file: one that is ill-formed is only
// brought to lower case, and cut to [MaxLength].
func Normal(tag string) string {
	tag = strings.TrimSpace(tag[:min(len(tag), MaxLength)])
	if parsed, err := Parse(tag); err == nil {
		return parsed
	}
	return strings.ToLower(strings.ReplaceAll(tag, "_", "-"))
}

// Primary returns a tag's first subtag, its language, in lower case. Any spelling will do.
func Primary(tag string) string {
	if end := strings.IndexAny(tag, "-_"); end >= 0 {
		tag = tag[:end]
	}
	return strings.ToLower(tag)
}

// Covers reports whether a tag is the same as another, or more general. Both are in
// their usual spelling, and the empty tag covers all.
func Covers(general, specific string) bool {
	if general == "" || general == specific {
		return true
	}
	wanted, have := strings.Split(general, "-"), strings.Split(specific, "-")
	return wanted[0] == have[0] && !slices.ContainsFunc(wanted[1:], func(subtag string) bool {
		return !slices.Contains(have[1:], subtag)
	})
}

// Compatible holds for de and de-DE either way round, but not for pt-BR and pt-PT.
// Both tags are in their usual spelling.
func Compatible(a, b string) bool { return Covers(a, b) || Covers(b, a) }

// Best returns the index of the tag that serves best for the wanted one, or -1 if
// none is compatible. The tag at index taken is passed over. Any spelling will do.
//
// The exact tag wins, then the language's main variant (de-DE for de), then the first
// in alphabetical order, so the order of the tags never matters.
func Best(wanted string, tags []string, taken int) int {
	if wanted = Normal(wanted); wanted == "" {
		return -1
	}
	best, bestRank, bestTag := -1, 0, ""
	for i, tag := range tags {
		tag = Normal(tag)
		if rank := rank(wanted, tag); i != taken && (rank > bestRank || rank == bestRank && tag < bestTag) {
			best, bestRank, bestTag = i, rank, tag
		}
	}
	return best
}

func rank(wanted, tag string) int {
	switch {
	case tag == wanted:
		return 3
	case tag == "" || !Compatible(wanted, tag):
		return 0
	}
	likely, _ := language.Make(wanted).Region()
	if region, _ := language.Make(tag).Region(); region == likely {
		return 2
	}
	return 1
}
