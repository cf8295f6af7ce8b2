package morph

import (
	"errors"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// Tags hold, for each word, how much more often it was tagged as a content word than as
// anything else. Only content words are parts of compounds (Koehn 2003, section 4.1.5).
type Tags map[string]int

// Add counts one occurrence of a word, by its universal part of speech.
func (t Tags) Add(word, tag string) {
	if word = strings.ToLower(word); slices.Contains([]string{"NOUN", "PROPN", "VERB", "AUX", "ADJ", "ADV"}, tag) {
		t[word]++
	} else {
		t[word]--
	}
}

// AddTree counts the words of a tagged sentence, but for those that it has no tag for.
func (t Tags) AddTree(tree syntax.Tree) {
	for _, word := range tree {
		if word.UPOS != "X" {
			t.Add(word.Form, word.UPOS)
		}
	}
}

// Content reports whether a word in lower case is mostly a content word. One that was never
// tagged is taken for one, since even a short text has nearly all of the others.
func (t Tags) Content(word string) bool {
	balance, seen := t[word]
	return balance > 0 || !seen
}

// ReadTags counts the tags of a CoNLL-U file.
func ReadTags(path string, o format.Options) (Tags, error) {
	tags := Tags{}
	for sentence, err := range conllu.Read(path, o) {
		if err != nil {
			return nil, err
		}
		for _, word := range sentence.Words {
			if word.UPOS != "" {
				tags.Add(word.Form, word.UPOS)
			}
		}
		for _, token := range sentence.Multiwords { // a contraction, such as "zum"
			tags.Add(token.Form, "")
		}
	}
	for _, balance := range tags {
		if balance > 0 {
			return tags, nil
		}
	}
	return nil, &format.Error{File: path, Cause: errors.New("no word in it is tagged as a noun, verb, adjective or adverb"), Remedy: "give a CoNLL-U file with universal tags in its fourth column"}
}
