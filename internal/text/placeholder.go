package text

import (
	"strings"
	"unicode/utf8"
)

// The functions of this file and of address.go take the position of a literal's
// first byte and return its end, or 0 if there is no such literal.

const (
	// longestVariable bounds the search for a closing bracket.
	longestVariable = 80
	// longestElement bounds the search for the end of a tag, and for its closing tag.
	longestElement = 2048
)

// window returns text without what lies more than n bytes after i.
func window(text string, i, n int) string { return text[:min(len(text), i+n)] }

// percentLiteral reads what starts with a percent sign. With percentFirst, as in
// Turkish, %50 is a percentage.
func percentLiteral(text string, i int, percentFirst bool) (int, string) {
	text = window(text, i, longestVariable)
	switch at(text, i+1) {
	case '%':
		// A message may quote a directive or a URL's escape: %%r, %%0A.
		switch end := skip(text, i+2, isAlnum); {
		case isAlnum(at(text, i-1)):
		case end == i+3 && at(text, end) < utf8.RuneSelf:
			return end, classSymbol
		case end > i+3 && isDigit(text[i+2]):
			return i + 4, classSymbol
		}
		return i + 2, classSymbol
	case '<':
		if at(text, i+2) == '/' { // 50%</b>
			return 0, ""
		}
		return i + 2, classOpeningTag
	case '>':
		return i + 2, classClosingTag
	case '{':
		return braceEnd(text, i+1), classVariable
	case '(':
		end := enclosedEnd(text, i+2, ')')
		if end == 0 {
			return 0, ""
		}
		if directiveEnd, class := directive(text, end); directiveEnd > 0 {
			return directiveEnd, class
		}
		return end, classVariable
	}
	name := skip(text, i+1, isName)
	if isDigit(at(text, i-1)) && strings.HasPrefix(text[i+1:], "ig") { // 100%ig
		return 0, ""
	}
	start := i + 1
	position := skip(text, start, isDigit)
	if position > start && at(text, position) == '$' {
		start = position + 1
	}
	end, class := directive(text, start)
	const shortestName = 4 // so that %dx%d stays two directives
	switch {
	case name-i > shortestName && name > end && isLetter(text[i+1]) && at(text, name) == '%' && !isAlnum(at(text, name+1)):
		return name + 1, classVariable // %name%
	case isUpper(at(text, i+1)) && isUpper(at(text, i+2)) && name > end:
		return skip(text, i+1, func(c byte) bool { return isName(c) && !isLower(c) }), classVariable // %PRODUCTNAME
	case at(text, i+1) == 'L' && isDigit(at(text, i+2)):
		return skip(text, i+2, isDigit), classVariable // Qt's %L1
	case end > 0:
		return end, class
	case position == i+2 || position == i+3 && !percentFirst:
		return position, classVariable // %1
	}
	return 0, ""
}

// directive reads a printf directive from its flags on.
func directive(text string, i int) (int, string) {
	isWidth := func(c byte) bool { return isDigit(c) || c == '*' }
	start := i
	if at(text, i) == 'q' && (isLetter(at(text, i+1)) || oneOf(at(text, i+1), "+#.")) { // GCC's quoting flag
		i++
	}
	i = skip(text, i, func(c byte) bool { return oneOf(c, "-+#0'") })
	i = skip(text, i, isWidth)
	if at(text, i) == '.' && (isWidth(at(text, i+1)) || at(text, i+1) == 'f') {
		i = skip(text, i+1, isWidth)
	}
	size := skip(window(text, i, 2), i, func(c byte) bool { return oneOf(c, "hlLzjtw") })
	if strings.HasPrefix(text[i:], "I64") {
		size = i + 3
	}
	if oneOf(at(text, size), "diouxXeEfFgGaAcsn") {
		i = size
	}
	switch c := at(text, i); {
	case !isLetter(c) && c != '@':
		return 0, ""
	case i == start+1 && oneOf(text[start], "-'") && startsWord(text[i+1:]): // 5%-Hürde
		return 0, ""
	case oneOf(c, "diouxXfeg"):
		return i + 1, classNumberFormat
	}
	return i + 1, classStringFormat
}

// enclosedEnd reads a variable's name and format, from i up to the closing bracket.
func enclosedEnd(text string, i int, bracket byte) int {
	end := skip(window(text, i, longestVariable), i, func(c byte) bool { return isName(c) || oneOf(c, ".:!-,#^=+*[]") })
	if end == i || at(text, end) != bracket {
		return 0
	}
	return end + 1
}

// dollarEnd reads $1, $NAME, $name$, ${x} and $(ARG1), but not an amount such as $15.
func dollarEnd(text string, i int) int {
	switch c := at(text, i+1); {
	case c == '{':
		return braceEnd(text, i+1)
	case c == '(':
		return enclosedEnd(text, i+2, ')')
	case isDigit(c):
		if numberEnd(text, i+1) == i+2 {
			return i + 2
		}
	case isName(c):
		end := skip(text, i+1, isName)
		if at(text, end) == '$' && !isName(at(text, end+1)) {
			end++
		}
		return end
	}
	return 0
}

// braceEnd reads {}, {0}, {name:>8}, {{a.b}} and { $size }.
func braceEnd(text string, i int) int {
	text = window(text, i, longestVariable)
	rest := text[i+1:]
	switch {
	case at(rest, 0) == '}':
		return i + 2
	case at(rest, 0) == '{':
		if n := strings.Index(rest, "}}"); n > 0 {
			return skip(window(text, i+n+3, strings.Count(rest[:n], "{")-1), i+n+3, func(c byte) bool { return c == '}' })
		}
	case strings.HasPrefix(rest, " $"), strings.HasPrefix(rest, " -"), at(rest, 0) == '$':
		name := skip(rest, 2, func(c byte) bool { return isName(c) || oneOf(c, "-. ") })
		if at(rest, name) == '}' {
			return i + name + 2
		}
	case isName(at(rest, 0)), oneOf(at(rest, 0), ":!"):
		if end := skip(rest, 0, func(c byte) bool { return isName(c) || oneOf(c, ".:!-,#^=+*[]<>%") }); at(rest, end) == '}' {
			return i + end + 2
		}
	}
	return 0
}

// bracketEnd reads Weblate's [X12X].
func bracketEnd(text string, i int) int {
	if at(text, i+1) == 'X' {
		if end := skip(text, i+2, isDigit); end > i+2 && strings.HasPrefix(text[end:], "X]") {
			return end + 2
		}
	}
	return 0
}

// entityEnd reads &amp;, &#176; and &#x2013;.
func entityEnd(text string, i int) int {
	start := i + 1
	if at(text, start) == '#' {
		start++
	}
	if end := skip(text, start, isAlnum); end > i+2 && at(text, end) == ';' {
		return end + 1
	}
	return 0
}

// escapeEnd reads \n, \", \u00e4 and commands such as \textbf.
func escapeEnd(text string, i int) int {
	switch c := at(text, i+1); {
	case c == 'n', oneOf(c, `\"'`), oneOf(c, "tr") && !isLower(at(text, i+2)):
		return i + 2
	case isAlnum(c):
		return skip(text, i+1, isAlnum)
	}
	return 0
}

// tag reads an XML or HTML tag. Usage messages put ordinary words in angle brackets,
// so a bare <name> needs to be common HTML or to be closed later on.
func tag(text string, i int) (int, string) {
	text = window(text, i, longestElement)
	start := i + 1
	if at(text, start) == '/' {
		start++
	}
	// Translation tools number their tags: <1>, </1>.
	if !isAlnum(at(text, start)) {
		return 0, ""
	}
	nameEnd := skip(text, start, func(c byte) bool { return isName(c) || c == ':' || c == '-' })
	length := strings.IndexAny(text[nameEnd:], "<>")
	if length < 0 || text[nameEnd+length] == '<' {
		return 0, ""
	}
	name, end := text[start:nameEnd], nameEnd+length+1
	attributes, empty := strings.CutSuffix(text[nameEnd:end-1], "/")
	bare := strings.TrimSpace(attributes) == ""
	switch {
	case !bare && (attributes[0] > ' ' || !strings.Contains(attributes, "=") || !isLetter(name[0])):
		return 0, ""
	case start > i+1:
		return end, classClosingTag
	case empty || strings.EqualFold(name, "br") || name == "hr" || name == "img":
		return end, classEmptyTag
	case !bare || isCommonElement(name) || strings.Contains(text[end:], "</"+name+">"):
		return end, classOpeningTag
	}
	return 0, ""
}

func isCommonElement(name string) bool {
	switch name {
	case "a", "b", "i", "u", "p", "em", "strong", "tt", "big", "small", "sub", "sup", "span", "div", "pre",
		"ul", "ol", "li", "tr", "td", "th", "h1", "h2", "h3", "h4", "h5", "h6", "html", "body", "qt":
		return true
	}
	return false
}
