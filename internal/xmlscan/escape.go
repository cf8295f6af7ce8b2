package xmlscan

import "strings"

// Allowed reports whether XML 1.0 can hold a character at all.
func Allowed(r rune) bool {
	return r >= ' ' && r != 0xFFFE && r != 0xFFFF || r == '\t' || r == '\n' || r == '\r'
}

var (
	textEscaper      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attributeEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;", `"`, "&quot;")
)

// Escape spells a text whose characters are all [Allowed].
func Escape(text string) string { return textEscaper.Replace(text) }

// Quote spells an attribute's value, with its quotation marks.
func Quote(value string) string { return `"` + attributeEscaper.Replace(value) + `"` }
