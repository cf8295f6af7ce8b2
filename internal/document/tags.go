package document

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/format"
)

var (
	loneTags = regexp.MustCompile(`<x\d+/>`)
	standIns = regexp.MustCompile(`\{x\d+\}`)
)

// hasEachCodeOnce reports whether a translation has the tag of each code once, well nested.
// It may have other tags only if literal spells them too, as plain text.
func hasEachCodeOnce[Code any](translation string, codes map[string]Code, literal string) bool {
	seen := map[string]bool{}
	var unclosed []string
	for _, tag := range format.NeutralTag.FindAllString(translation, -1) {
		_, isCode := codes[tag]
		switch last := len(unclosed) - 1; {
		case !isCode && strings.Contains(literal, tag):
			continue
		case !isCode || seen[tag]:
			return false
		case tag[1] == 'g':
			unclosed = append(unclosed, "</"+tag[1:])
		case tag[1] == '/' && (last < 0 || unclosed[last] != tag):
			return false
		case tag[1] == '/':
			unclosed = unclosed[:last]
		}
		seen[tag] = true
	}
	return len(seen) == len(codes)
}

// TagsAsVariables spells as {x1} each lone tag that stands as a word does. Such a tag
// is a piece of code or a value, so an engine should place it as it has seen variables
// placed, and not as it has seen line breaks. Only the engine sees this spelling: exact
// and fuzzy matches are looked up with the tags, as a memory has them.
func TagsAsVariables(text string) string {
	if !strings.Contains(text, "<x") || standIns.MatchString(text) {
		return text
	}
	var b strings.Builder
	at := 0
	for _, tag := range loneTags.FindAllStringIndex(text, -1) {
		before, _ := utf8.DecodeLastRuneInString(text[:tag[0]])
		after, _ := utf8.DecodeRuneInString(text[tag[1]:])
		if (!inWord(before) || isWide(before)) && (!inWord(after) || isWide(after)) {
			b.WriteString(text[at:tag[0]] + "{" + text[tag[0]+len("<"):tag[1]-len("/>")] + "}")
			at = tag[1]
		}
	}
	return b.String() + text[at:]
}

// VariablesAsTags undoes [TagsAsVariables] in the translation of a source.
func VariablesAsTags(translation, source string) string {
	if TagsAsVariables(source) == source {
		return translation
	}
	return standIns.ReplaceAllStringFunc(translation, func(name string) string { return "<" + strings.Trim(name, "{}") + "/>" })
}
