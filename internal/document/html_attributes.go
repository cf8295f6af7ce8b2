package document

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// htmlAttribute matches a name and its value, in one of three kinds of quotes. The
// tokenizer reads attributes too, but does not say where they are.
var htmlAttribute = regexp.MustCompile(`([^\s/>][^\s/>=]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?`)

type attribute struct {
	value      string
	start, end int
	reserved   string // the characters that would end it
}

// attributes returns those in a stretch of a tag, by their names in lower case.
func (d *spliced) attributes(start, end int) map[string]attribute {
	if end-start < len(" a=b") {
		return nil
	}
	attributes := map[string]attribute{}
	for _, match := range htmlAttribute.FindAllStringSubmatchIndex(d.source[start:end], -1) {
		name := strings.ToLower(d.source[start+match[2] : start+match[3]])
		for i, reserved := range []string{`"`, `'`, "\"'=` \t\f"} {
			if _, repeated := attributes[name]; !repeated && match[4+2*i] >= 0 {
				from, to := start+match[4+2*i], start+match[5+2*i]
				attributes[name] = attribute{d.source[from:to], from, to, reserved}
			}
		}
	}
	return attributes
}

// keeps reports whether an element asks to be left alone, or else inherits that.
func keeps(attributes map[string]attribute, inherited bool) bool {
	switch strings.ToLower(attributes["translate"].value) {
	case "no":
		return true
	case "yes":
		return false
	}
	return inherited || slices.Contains(strings.Fields(attributes["class"].value), "notranslate")
}

// translateAttributes adds the attributes of an element that people read.
func (d *spliced) translateAttributes(element string, attributes map[string]attribute) {
	names := []string{"title", "alt", "placeholder", "aria-label"}
	switch kind := strings.ToLower(attributes["type"].value + attributes["name"].value + attributes["property"].value); {
	case element == "link", element == "style": // whose titles name sets of styles
		return
	case element == "meta" && slices.Contains([]string{"description", "og:title", "og:description"}, kind):
		names = append(names, "content")
	case element == "input" && slices.Contains([]string{"button", "submit", "reset"}, kind): // with no name, so never sent
		names = append(names, "value")
	case element == "option", element == "optgroup":
		names = append(names, "label")
	}
	for _, name := range names {
		if a, ok := attributes[name]; ok && !strings.Contains(a.value, "<?") {
			// A bar would end the cell of a Markdown table that the tag stands in.
			r := run{spliced: d, style: d.htmlStyle(a.reserved + "|")}
			r.htmlText(a.start, a.end)
			r.flush()
		}
	}
}

// htmlStyle escapes markup, some further characters, and what the charset cannot spell.
func (d *spliced) htmlStyle(reserved string) *style {
	return eachText(func(text string) string {
		var b strings.Builder
		previous := ' '
		for _, r := range onOneLine(text) {
			switch {
			case r == '&':
				b.WriteString("&amp;")
			case r == '<':
				b.WriteString("&lt;")
			case r == '>':
				b.WriteString("&gt;")
			case r == '"' && strings.ContainsRune(reserved, r):
				b.WriteString("&quot;")
			case r == '\u00a0', strings.ContainsRune(reserved, r), !d.charset.Has(r), previous == '{' && (r == '{' || r == '%'):
				b.WriteString(characterReference(r))
			default:
				b.WriteRune(r)
			}
			previous = r
		}
		return b.String()
	})
}

// characterReference is numeric, since XHTML knows few names.
func characterReference(r rune) string { return "&#" + strconv.Itoa(int(r)) + ";" }
