package main

import (
	"bytes"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// A shownLine is a line of shell in the docs that calls the program.
type shownLine struct {
	number int
	stages [][]string // the words of each command of a pipeline
	// mention says that it stands in a sentence, or needs more of a shell than quotes and pipes.
	mention bool
}

// shownLines finds them in code blocks and code spans.
func shownLines(page []byte) (lines []shownLine) {
	add := func(offset int, code string, mention bool) {
		if line, ok := parseShell(code); ok {
			line.number, line.mention = 1+bytes.Count(page[:offset], []byte("\n")), line.mention || mention
			lines = append(lines, line)
		}
	}
	_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(page)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		switch kind := node.Kind(); {
		case !entering:
		case kind == ast.KindCodeSpan && node.HasChildren():
			start, stop := node.FirstChild().(*ast.Text).Segment.Start, node.LastChild().(*ast.Text).Segment.Stop
			add(start, string(page[start:stop]), true)
		case kind == ast.KindCodeBlock || kind == ast.KindFencedCodeBlock:
			code := ""
			for _, segment := range node.Lines().Sliced(0, node.Lines().Len()) {
				var continues bool
				if code, continues = strings.CutSuffix(code+strings.TrimSpace(string(segment.Value(page))), `\`); !continues {
					add(segment.Start, code, false)
					code = ""
				}
			}
		}
		return ast.WalkContinue, nil
	})
	return lines
}

func parseShell(code string) (line shownLine, callsProgram bool) {
	code = strings.Replace(strings.TrimPrefix(code, "$ "), "go run ./cmd/precedent", "precedent", 1)
	quoted := regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
	var words []string
	for _, word := range regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`).FindAllString(code, -1) {
		if word[0] == '#' {
			break
		}
		switch {
		case slices.Contains([]string{"|", "&", "&&", ";"}, word):
			line.stages, words, line.mention = append(line.stages, words), nil, line.mention || word != "|"
		case len(words) == 0 && strings.Contains(word, "="): // a variable for the command
			line.mention = true
		default:
			line.mention = line.mention || strings.ContainsAny(quoted.ReplaceAllString(word, ""), "$`*~()[];")
			words = append(words, quoted.ReplaceAllString(word, "$1$2"))
		}
	}
	line.stages = slices.DeleteFunc(append(line.stages, words), func(words []string) bool { return len(words) == 0 })
	return line, slices.ContainsFunc(line.stages, func(words []string) bool { return words[0] == "precedent" && len(words) > 1 })
}

func (l shownLine) String() string {
	var stages []string
	for _, words := range l.stages {
		stages = append(stages, strings.Join(words, " "))
	}
	return fmt.Sprintf("line %d: %s", l.number, strings.Join(stages, " | "))
}

func TestDocsAreReadAsShell(t *testing.T) {
	page := "Run `precedent\ntrain`, not `make`.\n\n" +
		"    $ precedent add 'a # b' \"it's\" # remark\n    precedent: output\n\n" +
		"```sh\ncat x | \\\n  precedent import -\nKEY=1 precedent worker &\n```\n"
	want := []shownLine{
		{1, [][]string{{"precedent", "train"}}, true},
		{4, [][]string{{"precedent", "add", "a # b", "it's"}}, false},
		{9, [][]string{{"cat", "x"}, {"precedent", "import", "-"}}, false},
		{10, [][]string{{"precedent", "worker"}}, true},
	}
	if got := shownLines([]byte(page)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
