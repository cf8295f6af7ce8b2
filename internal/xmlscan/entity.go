package xmlscan

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	longestReference = 64
	// Declared entities may give this many bytes more than the file has itself.
	mostExpansion = 1 << 20
)

// An entity is one that the document declares.
type entity struct {
	value    string
	external bool
}

var entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|(SYSTEM|PUBLIC))`)

// doctype passes over the document type, and takes note of its entities.
func (s *Scanner) doctype() {
	end := s.find(doctypeEnd)
	if end < 0 {
		return
	}
	s.entities = map[string]entity{}
	for _, match := range entityDeclaration.FindAllStringSubmatch(s.window[:end], maxNodes) {
		s.entities[match[1]] = entity{match[2] + match[3], match[4] != ""}
	}
	s.advance(end + 1)
}

func doctypeEnd(text string) int {
	for i, depth := 0, 0; i < len(text); i++ {
		closing := ""
		switch c := text[i]; {
		case strings.HasPrefix(text[i:], "<!--"):
			closing = "-->"
		case c == '"' || c == '\'':
			closing = text[i : i+1]
		case c == '<':
			depth++
		case c == '>':
			if depth--; depth == 0 {
				return i
			}
		}
		if closing != "" {
			length := strings.Index(text[i+1:], closing)
			if length < 0 {
				break
			}
			i += length + len(closing)
		}
	}
	return -1
}

func lineEnds(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// unescape returns the text that a part of the window stands for.
func (s *Scanner) unescape(start, end int, attribute bool) string {
	raw := lineEnds(s.window[start:end])
	if attribute && strings.ContainsAny(raw, "\n\t") {
		raw = strings.ReplaceAll(strings.ReplaceAll(raw, "\n", " "), "\t", " ")
	}
	if strings.IndexByte(raw, '&') < 0 {
		return raw
	}
	var text strings.Builder
	text.Grow(len(raw))
	if rest, fault := s.expand(&text, raw, true); fault != "" {
		s.failf(max(start, end-len(rest)), "%.20q %s", rest, fault)
	}
	return text.String()
}

// expand writes raw with its references replaced. At a fault it returns the text from
// there on. A declared entity may not use another, so none can grow exponentially.
func (s *Scanner) expand(text *strings.Builder, raw string, outermost bool) (rest, fault string) {
	for {
		i := strings.IndexByte(raw, '&')
		if i < 0 {
			text.WriteString(raw)
			return "", ""
		}
		text.WriteString(raw[:i])
		raw = raw[i:]
		name, _, closed := strings.Cut(raw[1:min(len(raw), longestReference)], ";")
		if r := character(name); closed && r >= 0 {
			text.WriteRune(r)
			raw = raw[len(name)+2:]
			continue
		}
		declared, known := s.entities[name]
		switch s.expanded += len(declared.value); {
		case !closed || !known:
			return raw, "starts with no known character or entity; in text, & must be written &amp;"
		case declared.external:
			return raw, "refers to an external entity, and those are never loaded"
		case !outermost || strings.Contains(declared.value, "<"):
			return raw, "refers to an entity that holds markup or other entities"
		case s.expanded > s.offset+mostExpansion:
			return raw, "refers to an entity that makes the file grow too much"
		}
		if _, fault := s.expand(text, declared.value, false); fault != "" {
			return raw, fault
		}
		raw = raw[len(name)+2:]
	}
}

// character returns what a predefined entity or a numeric reference stands for, or -1.
func character(name string) rune {
	switch name {
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "amp":
		return '&'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hexadecimal, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hexadecimal, 16
	}
	if code, err := strconv.ParseUint(digits, base, 31); numeric && err == nil && utf8.ValidRune(rune(code)) {
		return rune(code)
	}
	return -1
}
