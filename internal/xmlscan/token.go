package xmlscan

import (
	"strings"
	"unicode/utf8"
)

type tokenKind int

const (
	other tokenKind = iota
	startTag
	endOfText
)

const (
	cdataStart = "<![CDATA["
	spaces     = " \t\r\n"
)

// token uses up one token. It returns a node for a start tag and for text.
func (s *Scanner) token() (tokenKind, *Node) {
	for len(s.window) < len(cdataStart) && s.grow() {
		continue
	}
	switch w := s.window; {
	case s.err != nil:
	case w == "":
		if len(s.open) > 0 || !s.rooted {
			s.cutShort()
		}
		return endOfText, nil
	case w[0] != '<':
		return other, s.text()
	case strings.HasPrefix(w, "</"):
		s.endTag()
	case strings.HasPrefix(w, "<?"):
		s.skip("<?", "?>")
	case strings.HasPrefix(w, "<!--"):
		s.skip("<!--", "-->")
	case strings.HasPrefix(w, cdataStart):
		return other, s.textNode(lineEnds(s.skip(cdataStart, "]]>")))
	case strings.HasPrefix(w, "<!DOCTYPE") && !s.rooted:
		s.doctype()
	default:
		if node := s.startTag(); s.err == nil {
			return startTag, node
		}
	}
	return other, nil
}

// skip uses up a token between two marks, and returns what is between them.
func (s *Scanner) skip(start, end string) string {
	i := s.until(len(start), end)
	if i < 0 {
		return ""
	}
	content := s.window[len(start):i]
	s.advance(i + len(end))
	return content
}

// text hands out a long text in pieces, so that one which nobody wants, such as a
// document embedded in base64, may have any length.
func (s *Scanner) text() *Node {
	end := strings.IndexByte(s.window, '<')
	if end < 0 {
		end = len(s.window)
		if s.grow() {
			if next := strings.IndexByte(s.window, '<'); next >= 0 {
				end = next
			} else {
				end = safeCut(s.window, end)
			}
		}
	}
	raw := s.window[:end]
	if len(s.open) == 0 {
		// DOS ends a file with ^Z.
		if rest := strings.TrimLeft(raw, spaces+"\ufeff\x1a"); rest != "" {
			s.failf(end-len(rest), "there is text outside the XML: %.20q", rest)
		}
		s.advance(end)
		return nil
	}
	var node *Node
	if text := s.unescape(0, end, false); len(text) >= len(s.indents) || !strings.HasPrefix(text, "\n") {
		node = s.textNode(text)
	} else if node = s.indents[len(text)]; node == nil || node.Text != text {
		node = s.textNode(text)
		s.indents[len(text)] = node
	}
	s.advance(end)
	return node
}

// safeCut moves a cut back so that it parts no reference and no CRLF.
func safeCut(text string, cut int) int {
	if i := strings.LastIndexByte(text[:cut], '&'); i >= 0 && cut-i <= longestReference && !strings.Contains(text[i:cut], ";") {
		return i
	}
	return len(strings.TrimSuffix(text[:cut], "\r"))
}

func (s *Scanner) textNode(text string) *Node {
	s.count()
	return &Node{Text: text}
}

func (s *Scanner) count() {
	if s.nodes++; s.nodes > maxNodes {
		s.failf(0, "an element has more than %d parts", maxNodes)
	}
}

func (s *Scanner) endTag() {
	end := s.until(0, ">")
	if end < 0 {
		return
	}
	name := strings.TrimRight(s.window[len("</"):end], spaces)
	if len(s.open) == 0 {
		s.failf(0, "</%.40s> closes nothing", name)
		return
	}
	node := s.open[len(s.open)-1]
	if node.Name != name {
		s.failf(0, "<%s> of line %d is closed by </%.40s>", node.Name, node.Line, name)
		return
	}
	node.InnerEnd, node.End = s.offset, s.offset+end+1
	s.open = s.open[:len(s.open)-1]
	s.advance(end + 1)
}

// tagEnd returns the index of the > that is outside quotation marks, or of a <, which no
// tag may hold.
func tagEnd(text string) int {
	var quote byte
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '<', c == '>' && quote == 0:
			return i
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
	}
	return -1
}

func (s *Scanner) startTag() *Node {
	end := s.find(tagEnd)
	if end < 0 {
		return nil
	}
	tag := s.window[:end]
	at := nameEnd(tag, 1)
	node := &Node{Name: tag[1:at], Line: s.line, Start: s.offset, Inner: s.offset + end + 1}
	node.prefix = strings.IndexByte(node.Name, ':') + 1
	if node.Name == "" || s.window[end] == '<' {
		s.failf(0, "%.30q is no well-formed tag; in text, < must be written &lt;", tag)
		return nil
	}
	if strings.HasSuffix(tag, "/") {
		tag, node.InnerEnd, node.End = tag[:end-1], node.Inner, node.Inner
	}
	if at < len(tag) {
		node.Attributes = make([]Attribute, 0, min(strings.Count(tag, "="), 16))
	}
	for at = skipSpaces(tag, at); at < len(tag) && s.err == nil; at = skipSpaces(tag, at) {
		at = s.attribute(node, tag, at)
	}
	switch {
	case len(s.open) == maxDepth:
		s.failf(0, "elements are nested more than %d deep", maxDepth)
	case len(s.open) == 0 && s.rooted:
		s.failf(0, "<%s> follows the end of the XML", node.Name)
	}
	s.count()
	s.open, s.rooted = append(s.open, node), true
	s.advance(end + 1)
	return node
}

// attribute reads the one that starts at an index of a tag, and returns its end.
func (s *Scanner) attribute(node *Node, tag string, start int) int {
	name := tag[start:nameEnd(tag, start)]
	equals := skipSpaces(tag, start+len(name))
	quote := skipSpaces(tag, equals+1)
	if name == "" || quote >= len(tag) || tag[equals] != '=' || tag[quote] != '"' && tag[quote] != '\'' {
		s.failf(start, "in <%s>, %.30q is not of the form name=\"value\"", node.Name, tag[start:])
		return len(tag)
	}
	end := quote + 1 + strings.IndexByte(tag[quote+1:], tag[quote]) // tagEnd has seen it closed
	node.Attributes = append(node.Attributes, Attribute{name, s.unescape(quote+1, end, true), s.offset + start, s.offset + end + 1})
	if s.count(); len(node.Attributes) > maxAttributes {
		s.failf(start, "<%s> has more than %d attributes", node.Name, maxAttributes)
	}
	return end + 1
}

func nameEnd(text string, start int) int {
	for i := start; i < len(text); i++ {
		c := text[i]
		letter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf
		if !letter && (i == start || c != '-' && c != '.' && (c < '0' || c > ':')) {
			return i
		}
	}
	return len(text)
}

func skipSpaces(text string, i int) int {
	for i < len(text) && (text[i] == ' ' || text[i] == '\n' || text[i] == '\t' || text[i] == '\r') {
		i++
	}
	return i
}
