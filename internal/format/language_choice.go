package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A languageChoice picks two of the variants in each unit of a TMX or TBX file. Its
// tags are in their usual spelling.
type languageChoice struct {
	declared string   // the header's source language
	seen     []string // in the order of their first use
	pairs    languagePairs
	from, to string

	// Units mostly repeat the tags of the one before, and parsing tags is slow.
	spellings      map[string]string
	lastSeen       []string
	lastPicked     []string
	source, target int
}

// mostLanguages bounds what is remembered of a file whose tags are noise.
const mostLanguages = 1000

func (c *languageChoice) normal(tag string) string {
	normal, known := c.spellings[tag]
	if !known {
		if c.spellings == nil || len(c.spellings) > mostLanguages {
			c.spellings = map[string]string{}
		}
		normal = langtag.Normal(tag)
		c.spellings[tag] = normal
	}
	return normal
}

// see takes note of a unit's languages.
func (c *languageChoice) see(languages []string) {
	if slices.Equal(languages, c.lastSeen) {
		return
	}
	c.lastSeen = languages
	source := max(0, slices.Index(languages, c.declared))
	for _, tag := range languages {
		if tag != "" && len(c.seen) < mostLanguages && !slices.Contains(c.seen, tag) {
			c.seen = append(c.seen, tag)
		}
		if tag != languages[source] {
			c.pairs.add(languages[source], tag)
		}
	}
}

// settle fills in what was not asked for, and reports whether that left no doubt.
func (c *languageChoice) settle(from, to string) bool {
	c.from, c.to = langtag.Normal(from), langtag.Normal(to)
	target := langtag.Best(c.to, c.seen, -1)
	if c.from == "" {
		if source := langtag.Best(c.declared, c.seen, target); source >= 0 {
			c.from = c.seen[source]
		} else if target >= 0 {
			c.from = c.other(target)
		} else if len(c.seen) == 2 {
			c.from = c.seen[0]
		}
	}
	if source := langtag.Best(c.from, c.seen, -1); c.to == "" && source >= 0 {
		c.to = c.other(source)
	}
	return c.from != "" && c.to != ""
}

// other returns the only language beside the one at an index, or "".
func (c *languageChoice) other(index int) string {
	if len(c.seen) != 2 {
		return ""
	}
	return c.seen[1-index]
}

// doubt is the error for a choice that could not be settled.
func (c *languageChoice) doubt(file string, o Options) error {
	if asked := o.From + o.To; asked != "" && langtag.Best(asked, c.seen, -1) < 0 {
		return c.pairs.lacks(file, o)
	}
	return &Error{File: file, Cause: fmt.Errorf("it has several pairs of languages: %v", c.pairs), Remedy: choosePairRemedy}
}

// pick returns the indexes of the source and the target, or -1.
func (c *languageChoice) pick(languages []string) (source, target int) {
	if c.lastPicked == nil || !slices.Equal(languages, c.lastPicked) {
		c.lastPicked = languages
		c.source = c.find(c.from, languages, slices.Index(languages, c.to))
		c.target = c.find(c.to, languages, c.source)
		if c.from == c.to { // a memory of rewordings
			c.source, c.target = c.target, c.source
		}
	}
	return c.source, c.target
}

// find lets fr stand in for fr-CA only in a file that does not tell the two apart.
func (c *languageChoice) find(wanted string, languages []string, taken int) int {
	i := langtag.Best(wanted, languages, taken)
	if i >= 0 && !langtag.Covers(wanted, languages[i]) && slices.Contains(c.seen, wanted) {
		return -1
	}
	return i
}

// languagePairs are those that a file has been seen to have.
type languagePairs [][2]string

// mostPairs is more than the 24 languages of the European Union need.
const mostPairs = 64

func (p *languagePairs) add(from, to string) {
	if pair := [2]string{from, to}; len(*p) < mostPairs && !slices.Contains(*p, pair) {
		*p = append(*p, pair)
	}
}

func (p languagePairs) String() string {
	names := make([]string, len(p))
	for i, pair := range p {
		names[i] = describePair(pair[0], pair[1])
	}
	slices.Sort(names)
	return strings.Join(names, ", ")
}

const choosePairRemedy = "choose one with --from and --to"

func (p languagePairs) lacks(file string, o Options) error {
	cause := fmt.Errorf("it has nothing from %s, only %w %v", describePair(o.From, o.To), errOtherLanguages, p)
	return &Error{File: file, Cause: cause, Remedy: choosePairRemedy}
}

func describePair(from, to string) string {
	return cmp.Or(from, "any language") + " to " + cmp.Or(to, "any language")
}

// LacksLanguages returns the error for a file that has only the given pairs of languages.
func LacksLanguages(name string, o Options, has [][2]string) error {
	var pairs languagePairs
	for _, pair := range has {
		pairs.add(pair[0], pair[1])
	}
	return pairs.lacks(name, o)
}
