package thesaurus

import (
	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/danish"
	"github.com/blevesearch/snowballstem/dutch"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/finnish"
	"github.com/blevesearch/snowballstem/french"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/hungarian"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/norwegian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/romanian"
	"github.com/blevesearch/snowballstem/russian"
	"github.com/blevesearch/snowballstem/spanish"
	"github.com/blevesearch/snowballstem/swedish"
	"github.com/blevesearch/snowballstem/turkish"
)

// stemmer returns the Snowball stemmer of a language, or else one that changes nothing.
func stemmer(language string) func(word string) string {
	stem := map[string]func(*snowballstem.Env) bool{
		"da": danish.Stem,
		"nl": dutch.Stem,
		"en": english.Stem,
		"fi": finnish.Stem,
		"fr": french.Stem,
		"de": german.Stem,
		"hu": hungarian.Stem,
		"it": italian.Stem,
		"nb": norwegian.Stem,
		"pt": portuguese.Stem,
		"ro": romanian.Stem,
		"ru": russian.Stem,
		"es": spanish.Stem,
		"sv": swedish.Stem,
		"tr": turkish.Stem,
	}[language]
	return func(word string) string {
		if stem == nil {
			return word
		}
		env := snowballstem.NewEnv(word)
		stem(env)
		return env.Current()
	}
}
