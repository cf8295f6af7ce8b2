package document

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
	"golang.org/x/net/html"
)

var (
	frontMatter = regexp.MustCompile(`(?s)\A(?:---[ \t]*\r?\n\S.*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\r?\n.*?\n\+\+\+)[ \t]*(?:\r?\n|\z)`)
	// markdownEscape matches a backslash escape or a character reference.
	markdownEscape = regexp.MustCompile(`\\[[:punct:]]|&#?[0-9a-zA-Z]+;`)
)

// readMarkdown reads CommonMark with GitHub's tables, task lists, strikethrough and bare links.
func readMarkdown(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, "")
	if err != nil {
		return nil, err
	}
	r := &markdownReader{htmlReader: newHTMLReader(d), markdown: d.markdownStyle()}
	r.html = r.style
	if root := r.parse(); d.err == nil {
		r.block(root)
	}
	return d.finish()
}

// A markdownReader walks goldmark's tree. That has the positions of text, and extents has
// those of most else; the marks of emphasis and of links are found after the cursor.
type markdownReader struct {
	*htmlReader
	markdown, html *style
	extents        map[ast.Node]extent
	cursor         int // the end of what has been read
}

type extent struct{ start, end int }

func (r *markdownReader) block(node ast.Node) {
	switch lines := node.Lines(); node := node.(type) {
	case *ast.HTMLBlock:
		r.htmlBlock(node)
	case *ast.Paragraph, *ast.TextBlock, *ast.Heading, *gfm.TableCell:
		if lines.Len() == 0 {
			return
		}
		open := len(r.elements)
		r.style, r.cursor = r.markdown, lines.At(0).Start
		r.inlines(node, 0)
		r.flush()
		r.elements = r.elements[:min(open, len(r.elements))] // a tag in a paragraph ends with it
	default:
		for child := node.FirstChild(); child != nil && child.Type() != ast.TypeInline; child = child.NextSibling() {
			r.block(child)
		}
	}
}

// htmlBlock leaves alone a block whose lines are parted by the marks of a quotation.
func (r *markdownReader) htmlBlock(block *ast.HTMLBlock) {
	lines := block.Lines().Sliced(0, block.Lines().Len())
	if block.HasClosure() {
		lines = append(lines[:len(lines):len(lines)], block.ClosureLine)
	}
	for i := 1; i < len(lines); i++ {
		if strings.TrimSpace(r.source[lines[i-1].Stop:lines[i].Start]) != "" {
			return
		}
	}
	r.style = r.html
	r.read(lines[0].Start, lines[len(lines)-1].Stop)
}

func (r *markdownReader) inlines(parent ast.Node, depth int) {
	if depth > maxDepth {
		r.failDepth(r.cursor)
	}
	for node := parent.FirstChild(); node != nil && r.err == nil; node = node.NextSibling() {
		r.inline(node, depth+1)
	}
}

func (r *markdownReader) inline(node ast.Node, depth int) {
	at := r.extents[node]
	switch node := node.(type) {
	case *ast.Text:
		r.text(node)
	case *ast.Emphasis:
		r.mark(opening, "*_", node.Level)
		r.inlines(node, depth)
		r.mark(closing, "*_", node.Level)
	case *gfm.Strikethrough:
		width := 1
		if i := r.cursor + strings.IndexByte(r.source[r.cursor:], '~'); i >= r.cursor && strings.HasPrefix(r.source[i:], "~~") {
			width = 2
		}
		r.mark(opening, "~", width)
		r.inlines(node, depth)
		r.mark(closing, "~", width)
	case *ast.Link:
		r.link(node, r.mark(opening, "[", len("[")), depth)
	case *ast.Image:
		r.link(node, r.mark(opening, "!", len("![")), depth)
	case *ast.RawHTML:
		if r.advance(at.start, at.end); strings.IndexByte("!?", r.source[at.start+1]) < 0 {
			r.tag(at.start, at.end)
		}
	case *gfm.TaskCheckBox:
		r.cursor = at.end
	default:
		if raw := r.source[at.start:at.end]; isLabel(raw) {
			r.cursor = at.end
		} else {
			r.code(piece{kind: lone, start: max(at.start, r.cursor), end: at.end})
		}
	}
}

// advance moves the cursor over a stretch. What lies before it can only be a line
// break, with the marks of a quotation after it.
func (r *markdownReader) advance(start, end int) {
	if r.cursor < start && !r.kept() && strings.Trim(r.source[r.cursor:start], " \t\r\n>") == "" {
		r.space(r.cursor, start)
	}
	r.cursor = max(r.cursor, end)
}

func (r *markdownReader) code(p piece) {
	if r.advance(p.start, p.end); !r.kept() {
		r.add(p)
	}
}

// mark adds the next mark that begins with one of some characters, and returns its end.
func (r *markdownReader) mark(k kind, characters string, width int) int {
	if i := strings.IndexAny(r.source[r.cursor:], characters); i >= 0 {
		start := r.cursor + i
		r.code(piece{kind: k, start: start, end: min(start+width, len(r.source)), text: "*"})
	}
	return r.cursor
}

func (r *markdownReader) link(node ast.Node, textStart, depth int) {
	r.inlines(node, depth)
	at := r.extents[node]
	target := piece{kind: closing, start: max(at.start, r.cursor), end: at.end, text: "*"}
	if raw := r.source[at.start:at.end]; (raw == "]" || raw == "][]") && textStart <= at.start {
		// The text names the link's definition, so a translation must spell that name out.
		target.moved = "][" + softBreak.ReplaceAllString(r.source[textStart:at.start], " ") + "]"
	}
	r.code(target)
}

var softBreak = regexp.MustCompile(`\s*\n[\s>]*`)

func (r *markdownReader) text(node *ast.Text) {
	// Of a row of stars that closes emphasis, goldmark gives the first as those left over.
	start := max(node.Segment.Start, r.cursor)
	end := min(start+node.Segment.Stop-node.Segment.Start, len(r.source))
	if r.advance(start, end); r.kept() || start >= end {
		end = start
	}
	at := start
	for _, match := range markdownEscape.FindAllStringIndex(r.source[start:end], -1) {
		r.words(at, start+match[0])
		at = start + match[1]
		raw := r.source[start+match[0] : at]
		r.add(piece{start: start + match[0], end: at, text: html.UnescapeString(strings.TrimPrefix(raw, `\`))})
	}
	if r.words(at, end); node.HardLineBreak() {
		r.flush()
	}
}
