package harvest

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"

	"github.com/precedent-mt/precedent/internal/document"
)

// extract returns the paragraphs of a page's article. It need not be exact: what slips
// through on one side finds no partner, and what every page has is dropped as a repeat.
func extract(root *html.Node) []string {
	e := extractor{extents: map[*html.Node]extent{}}
	e.walk(root)
	e.flush()
	// The article is the smallest element so marked that has most of the prose. Names of
	// classes are trusted only in the same way, since a page may call its body "with-sidebar".
	whole := extent{0, len(e.paragraphs)}
	article := whole
	for _, n := range e.marked {
		if x := e.extents[n]; 2*e.size(x) > e.size(whole) && e.size(x) < e.size(article) && isArticle(n) {
			article = x
		}
	}
	dropped := make([]bool, len(e.paragraphs))
	for _, n := range e.marked {
		if x := e.extents[n]; !isArticle(n) && 2*e.size(x) < e.size(article) {
			for i := x.start; i < x.end; i++ {
				dropped[i] = true
			}
		}
	}
	var paragraphs []string
	for i := article.start; i < article.end; i++ {
		if !dropped[i] {
			paragraphs = append(paragraphs, e.paragraphs[i])
		}
	}
	return paragraphs
}

// An extent is the paragraphs within an element.
type extent struct{ start, end int }

type extractor struct {
	paragraphs []string
	ends       []int        // the bytes in all paragraphs up to the end of each
	marked     []*html.Node // the elements that say what they are
	extents    map[*html.Node]extent

	text          strings.Builder // of the paragraph at hand
	linked, depth int             // its bytes within links, and how many links are open
}

func (e *extractor) size(x extent) int {
	if x.start == x.end {
		return 0
	}
	return e.ends[x.end-1] - e.ends[x.start] + len(e.paragraphs[x.start])
}

// walk may recurse, since the parser bounds the depth of the tree.
func (e *extractor) walk(n *html.Node) {
	if n.Type == html.TextNode {
		if e.text.WriteString(n.Data); e.depth > 0 {
			e.linked += len(strings.TrimSpace(n.Data))
		}
		return
	}
	if n.Type == html.CommentNode || isNeverProse(n) {
		return
	}
	block := !document.IsInline(n.Data) && n.Data != "ruby"
	if block {
		e.flush()
	}
	start := len(e.paragraphs)
	if n.Data == "a" {
		e.depth++
		defer func() { e.depth-- }()
	}
	for child := range n.ChildNodes() {
		e.walk(child)
	}
	if block {
		if e.flush(); isArticle(n) || isNamedFurniture(n) {
			e.marked, e.extents[n] = append(e.marked, n), extent{start, len(e.paragraphs)}
		}
	}
}

// flush ends a paragraph, and keeps it unless it is mostly links, as menus are.
func (e *extractor) flush() {
	if text := collapse(e.text.String()); 3*e.linked < 2*len(text) && strings.ContainsFunc(text, unicode.IsLetter) {
		e.ends = append(e.ends, e.size(extent{0, len(e.paragraphs)})+len(text))
		e.paragraphs = append(e.paragraphs, text)
	}
	e.text.Reset()
	e.linked = 0
}

// collapse shortens white space as a browser does, and takes out what cannot be seen.
func collapse(text string) string {
	text = strings.ReplaceAll(text, "\u00ad", "")
	return strings.TrimSpace(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }), " "))
}

func isArticle(n *html.Node) bool {
	return n.Data == "article" || n.Data == "main" || attribute(n, "role") == "main" || attribute(n, "itemprop") == "articleBody"
}

func isNeverProse(n *html.Node) bool {
	switch n.Data {
	case "head", "script", "style", "noscript", "template", "iframe", "object", "svg", "math", "pre", "rt", "rp",
		"nav", "aside", "footer", "menu", "dialog", "button", "select", "textarea":
		return true
	}
	switch attribute(n, "role") {
	case "navigation", "banner", "contentinfo", "complementary", "search", "dialog":
		return true
	}
	return slices.ContainsFunc(n.Attr, func(a html.Attribute) bool {
		return a.Key == "hidden" || a.Key == "style" && strings.Contains(strings.ReplaceAll(a.Val, " ", ""), "display:none")
	})
}

func isNamedFurniture(n *html.Node) bool {
	names := strings.ToLower(attribute(n, "class") + " " + attribute(n, "id"))
	for word := range strings.FieldsFuncSeq(names, func(r rune) bool { return !unicode.IsLetter(r) }) {
		switch word {
		case "ad", "ads", "advert", "advertisement", "breadcrumb", "breadcrumbs", "comment", "comments", "cookie", "cookies",
			"footer", "menu", "nav", "navigation", "newsletter", "related", "share", "sidebar", "social":
			return true
		}
	}
	return false
}
