package document

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// maxMarks bounds the inline marks of a paragraph, since goldmark's time can grow with
// their square.
const maxMarks = 10_000

// containers matches the marks of the quotations and lists that a line is in.
var containers = regexp.MustCompile(`^(?:[ \t]*(?:>|[-+*][ \t]|\d+[.)][ \t]))*`)

// parse returns the tree, and fills r.extents.
func (r *markdownReader) parse() ast.Node {
	source := []byte(r.source)
	for i, c := range source {
		if c == '\r' && !bytes.HasPrefix(source[i:], []byte("\r\n")) { // a line end that goldmark does not know
			source[i] = '\n'
		}
	}
	for i := range len(frontMatter.Find(source)) {
		source[i] = '\n'
	}
	for line := range textLines(r.source) {
		if marks := containers.FindString(r.source[line.start:line.end]); strings.Count(marks, ">")+len(strings.Fields(strings.ReplaceAll(marks, ">", " "))) > maxDepth {
			r.failDepth(line.start)
			return nil
		}
	}
	r.extents = map[ast.Node]extent{}
	inline := append(parser.DefaultInlineParsers(),
		util.Prioritized(extension.NewTaskCheckBoxParser(), 0),
		util.Prioritized(foreignParser{}, 50),
		util.Prioritized(extension.NewStrikethroughParser(), 500),
		util.Prioritized(extension.NewLinkifyParser(), 999))
	for i, p := range inline {
		inline[i].Value = &locator{InlineParser: p.Value.(parser.InlineParser), reader: r}
	}
	return parser.NewParser(
		parser.WithBlockParsers(parser.DefaultBlockParsers()...),
		parser.WithInlineParsers(inline...),
		parser.WithParagraphTransformers(append(parser.DefaultParagraphTransformers(), util.Prioritized(tableFinder{r}, 200))...),
	).Parse(text.NewReader(source))
}

// maxCells bounds a table, since goldmark fills each short row up to the full width.
const maxCells = 1_000_000

// A tableFinder makes tables of paragraphs, and refuses those that are too large.
type tableFinder struct{ reader *markdownReader }

func (f tableFinder) Transform(paragraph *ast.Paragraph, source text.Reader, context parser.Context) {
	lines, widest := paragraph.Lines(), 0
	for _, line := range lines.Sliced(0, lines.Len()) {
		widest = max(widest, strings.Count(f.reader.source[line.Start:line.Stop], "|"))
	}
	if widest*lines.Len() > maxCells {
		f.reader.fail(lines.At(0).Start, "cut it into several", "a table has more than %d cells", maxCells)
		return
	}
	extension.NewTableParagraphTransformer().Transform(paragraph, source, context)
}

// A locator notes what stretch of the source a parser took for each node. For a link
// that is the closing bracket and the target.
type locator struct {
	parser.InlineParser
	reader *markdownReader
	marks  int // in the present block
}

func (l *locator) Parse(parent ast.Node, block text.Reader, context parser.Context) ast.Node {
	_, before := block.Position()
	if block.Peek() != ' ' && !bytes.Contains(l.Trigger(), []byte(" ")) {
		l.marks++
	}
	if l.marks > maxMarks {
		l.reader.fail(before.Start, "cut it into several", "a paragraph has more than %d marks of one kind", maxMarks)
		return nil
	}
	node := l.InlineParser.Parse(parent, block, context)
	if node != nil {
		_, after := block.Position()
		l.reader.extents[node] = extent{before.Start, min(max(before.Start, after.Start), len(block.Source()))}
	}
	return node
}

func (l *locator) CloseBlock(parent ast.Node, block text.Reader, context parser.Context) {
	l.marks = 0
	if closer, ok := l.InlineParser.(parser.CloseBlocker); ok {
		closer.CloseBlock(parent, block, context)
	}
}

// foreignSyntax matches what site generators add to Markdown: footnotes, alerts, wiki
// links, templates, the ids of headings, and formulas.
var foreignSyntax = regexp.MustCompile(`^(?:\[\^[^\[\]\s]+\]:?|\[![A-Za-z]+\]|\[\[[^\[\]]+\]\]|\{\{[^{}]*\}\}|\{%[^{}]*%\}|\{[#:][^{}]*\}|\$\$[^$]+\$\$|\$[^\s$\d](?:[^$]*[^\s$])?\$\B)`)

// isLabel holds for the foreign syntax that must stay at the start or end of its line.
func isLabel(raw string) bool {
	return strings.HasPrefix(raw, "[!") || strings.HasPrefix(raw, "{#") || strings.HasPrefix(raw, "{:") || strings.HasPrefix(raw, "[^") && strings.HasSuffix(raw, ":")
}

// A foreignParser makes foreign syntax a node, so that it is kept as it is.
type foreignParser struct{}

func (foreignParser) Trigger() []byte { return []byte("[{$") }

func (foreignParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	length := len(foreignSyntax.Find(line))
	if length == 0 || line[0] == '[' && bytes.HasPrefix(line[length:], []byte("(")) { // a link after all
		return nil
	}
	block.Advance(length)
	return ast.NewString(line[:length])
}
