package document

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

var (
	declaredCharset = regexp.MustCompile(`(?i)<(?:meta\s[^>]*charset|\?xml\s[^>]*encoding)\s*=\s*["']?([\w.:-]+)`)
	htmlComment     = regexp.MustCompile(`(?s)<!--.*?-->`)
	// htmlSpecial matches a character reference, or the code of a template.
	htmlSpecial = regexp.MustCompile(`&#?[0-9a-zA-Z]+;?|\{\{[^{}]*\}\}\}?|\{%[^{}]*%\}`)
)

// charsetWindow is how far a declaration is looked for. The standard wants it in the
// first kilobyte, but browsers find it after a long licence too.
const charsetWindow = 16 << 10

// DeclaredCharset returns the encoding that a page says it is in, or "".
func DeclaredCharset(data []byte) string {
	head := htmlComment.ReplaceAll(data[:min(len(data), charsetWindow)], nil)
	if match := declaredCharset.FindSubmatch(head); match != nil && !strings.HasPrefix(strings.ToLower(string(match[1])), "utf-16") {
		return string(match[1]) // what reads as ASCII is not UTF-16, whatever it says
	}
	return ""
}

// readHTML reads a page, or a part of one.
func readHTML(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, DeclaredCharset(data))
	if err != nil {
		return nil, err
	}
	newHTMLReader(d).read(0, len(d.source))
	return d.finish()
}

// An htmlReader follows the tags only as far as it must to know what is to be
// translated. It builds no tree, so it repairs nothing.
type htmlReader struct {
	run
	elements []element // those that are open
}

type element struct {
	name string
	kept bool // its content is left alone
}

func newHTMLReader(d *spliced) *htmlReader {
	return &htmlReader{run: run{spliced: d, style: d.htmlStyle("")}}
}

func (r *htmlReader) kept() bool { return len(r.elements) > 0 && r.elements[len(r.elements)-1].kept }

func (r *htmlReader) read(at, end int) {
	tokens := html.NewTokenizer(strings.NewReader(r.source[at:end]))
	for r.err == nil {
		token := tokens.Next()
		start := at
		at += len(tokens.Raw())
		switch {
		case token == html.ErrorToken:
			r.flush()
			return
		case token == html.TextToken && !r.kept():
			r.htmlText(start, at)
		case token == html.CommentToken && !r.kept() && strings.HasPrefix(r.source[start:], "<?"): // a server's code
			r.add(piece{kind: lone, start: start, end: at})
		case token == html.StartTagToken, token == html.SelfClosingTagToken, token == html.EndTagToken:
			if r.tag(start, at) == "noscript" {
				tokens.NextIsNotRawText()
			}
		}
	}
}

func (r *run) htmlText(start, end int) {
	at := start
	for _, match := range htmlSpecial.FindAllStringIndex(r.source[start:end], -1) {
		r.words(at, start+match[0])
		at = start + match[1]
		special := piece{start: start + match[0], end: at}
		// A reference that HTML does not define may be defined by the document.
		raw := r.source[special.start:at]
		if special.text = html.UnescapeString(raw); raw[0] == '{' || special.text == raw && strings.HasSuffix(raw, ";") {
			special.kind = lone
		}
		r.add(special)
	}
	r.words(at, end)
}

// tag takes in one tag, and returns its name.
func (r *htmlReader) tag(start, end int) string {
	raw := r.source[start:end]
	name, isEnd := strings.CutPrefix(raw[1:], "/")
	name = strings.ToLower(name[:strings.IndexAny(name+">", " \t\r\n\f/>")])
	if isEnd {
		r.endTag(piece{kind: closing, start: start, end: end, text: name})
		return name
	}
	r.closeImplied(name)
	attributes, outerKept := r.attributes(start+1+len(name), end), r.kept()
	kept := keeps(attributes, outerKept)
	if !kept {
		r.translateAttributes(name, attributes)
	}
	if name == "html" {
		r.from = attributes["lang"].value
	}
	tag := piece{kind: opening, start: start, end: end, text: name}
	if isVoid(name) || strings.HasSuffix(raw, "/>") && !isRawText(name) {
		tag.kind = lone
	} else {
		kept = isRawText(name) || kept || isCode(name) && attributes["translate"].value != "yes"
		if r.elements = append(r.elements, element{name, kept}); len(r.elements) > maxDepth {
			r.failDepth(start)
		}
	}
	if IsInline(name) && !outerKept {
		r.add(tag)
	}
	return name
}

func (r *htmlReader) endTag(tag piece) {
	wasKept, closed := r.kept(), len(r.elements)-1
	for closed >= 0 && r.elements[closed].name != tag.text {
		closed--
	}
	if closed >= 0 {
		r.elements = r.elements[:closed]
	}
	if !IsInline(tag.text) || r.kept() {
		return
	}
	// An inline element that is left alone is one code, which the sentence can move.
	if n := len(r.pieces) - 1; wasKept && n >= 0 && r.pieces[n].kind == opening && r.pieces[n].text == tag.text {
		r.pieces[n].kind, r.pieces[n].end = lone, tag.end
		return
	}
	r.add(tag)
}

// closeImplied closes the elements whose end tags may be left out before this one.
func (r *htmlReader) closeImplied(name string) {
	for n := len(r.elements) - 1; n >= 0 && !IsInline(name) && !isVoid(name) && !isRawText(name); n-- {
		switch open := r.elements[n].name; {
		case open == "p", open == "head" && name == "body", slices.Contains(endedBy(open), name):
			r.elements = r.elements[:n]
		case !IsInline(open) || r.elements[n].kept:
			return
		}
	}
}
