package document

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	// blockStart matches the start of a line up to a character that would begin a block.
	blockStart = regexp.MustCompile(`^(?:[-+=#>:]|\d+[.)](?:\s|$))`)
	// markdownSpecial matches what could begin inline markup. An underscore inside a
	// word cannot, and is matched with its neighbours in order to be left as it is.
	markdownSpecial = regexp.MustCompile("[\\pL\\d](?:_+[\\pL\\d])+|[\\\\*_`\\[\\]<|~]|&#?\\w+;|\\{[{%#:]|#+$")
	formulaStart    = regexp.MustCompile(`\$+[^\s\d$]`)
)

// markdownStyle escapes no more than it must, since people read the source too.
func (d *spliced) markdownStyle() *style {
	return &style{escape: func(parts []part) {
		fitMarks(parts)
		for i := 0; i < len(parts); i += 2 {
			text := markdownSpecial.ReplaceAllStringFunc(onOneLine(parts[i].text), escapeSpecial)
			text = formulaStart.ReplaceAllStringFunc(text, func(match string) string { return strings.ReplaceAll(match, "$", `\$`) })
			if mark := len(strings.TrimSpace(blockStart.FindString(text))); i == 0 && mark > 0 {
				text = text[:mark-1] + `\` + text[mark-1:]
			}
			if strings.HasSuffix(text, "!") && i+1 < len(parts) && strings.HasPrefix(parts[i+1].text, "[") { // or the link would be an image
				text = text[:len(text)-1] + `\!`
			}
			var b strings.Builder
			for _, r := range text {
				if d.charset.Has(r) {
					b.WriteRune(r)
				} else {
					b.WriteString(characterReference(r))
				}
			}
			parts[i].text = b.String()
		}
	}}
}

func escapeSpecial(match string) string {
	if r, _ := utf8.DecodeRuneInString(match); unicode.IsLetter(r) || unicode.IsDigit(r) {
		return match
	}
	return `\` + match
}

// fitMarks moves the spaces around the marks of emphasis, which count only if they touch
// their words. Nor do they count inside a word if they are underscores or touch punctuation.
func fitMarks(parts []part) {
	isMark := func(i int, k kind) bool { return parts[i].kind == k && strings.Trim(parts[i].text, "*_~") == "" }
	for i := len(parts) - 2; i > 0; i -= 2 {
		if inside := strings.TrimLeftFunc(parts[i+1].text, unicode.IsSpace); isMark(i, opening) && inside != parts[i+1].text {
			parts[i-1].text, parts[i+1].text = strings.TrimRight(parts[i-1].text, " ")+" ", inside
		}
	}
	for i := 1; i < len(parts); i += 2 {
		if inside := strings.TrimRightFunc(parts[i-1].text, unicode.IsSpace); isMark(i, closing) && inside != parts[i-1].text {
			parts[i-1].text, parts[i+1].text = inside, " "+strings.TrimLeft(parts[i+1].text, " ")
		}
	}
	for i := 1; i < len(parts); i += 2 {
		before, _ := utf8.DecodeLastRuneInString(parts[i-1].text)
		after, _ := utf8.DecodeRuneInString(parts[i+1].text)
		underscore := parts[i].text[0] == '_'
		switch {
		case isMark(i, opening) && inWord(before) && (underscore || !inWord(after)):
			parts[i-1].text += " "
		case isMark(i, closing) && inWord(after) && (underscore || !inWord(before)),
			// Two codes that touch could read as one.
			parts[i+1].text == "" && i+2 < len(parts) && parts[i].kind != opening && parts[i+2].kind != closing && merge(parts[i].text, parts[i+2].text):
			parts[i+1].text = " " + parts[i+1].text
		}
	}
	parts[0].text = strings.TrimLeft(parts[0].text, " ")
}

func inWord(r rune) bool { return !unicode.IsSpace(r) && !unicode.IsPunct(r) && !unicode.IsSymbol(r) }

func merge(first, second string) bool {
	return first[len(first)-1] == second[0] && strings.IndexByte("*_~`", second[0]) >= 0
}
