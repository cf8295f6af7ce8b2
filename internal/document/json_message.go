package document

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// These match the source of a JSON string, in which white space may be escaped.
const icuSpace = `(?:\s|\\[nrt])*`

var (
	icuChoice   = regexp.MustCompile(`^\{` + icuSpace + `[\pL\w.]+` + icuSpace + `,` + icuSpace + `(plural|selectordinal|select)` + icuSpace + `,(?:` + icuSpace + `offset:\s*\d+)?`)
	icuSelector = regexp.MustCompile(`^` + icuSpace + `(=?[\pL\w.-]+)` + icuSpace + `\{`)
	icuEnd      = regexp.MustCompile(`^` + icuSpace + `\}`)
	// simpleArgument is a placeholder that the tokeniser knows, and that so stays text.
	simpleArgument = regexp.MustCompile(`^(?:\{\w*\}|\{\{[-\w. ]{1,70}\}\})`)
	// messageCode matches ICU's quoted braces, any other argument, and i18next's and Vue's
	// references to another message.
	messageCode = regexp.MustCompile(`^(?:'[{}#]+'|\{\{[^{}]*\}\}|\{[^{}]*\}|\$t\([^()]*\)|@(?:\.\w+)?:\w+(?:\.\w+)*)`)
	jsonEscape  = regexp.MustCompile(`^(?:(?:\\u[0-9a-fA-F]{4})+|\\.)`)
	// messageSyntax matches what a translation must have just as its source has it.
	messageSyntax = regexp.MustCompile(`\{\{[^{}]*\}\}|\{[^{}]*\}|[{}|]|\$\w+\$|\$t\(|@:`)
)

// A messageReader reads the strings of a JSON file. Each case of an ICU plural or select
// is a segment, and to the text around it the whole choice is one code. So no
// translation can touch the syntax.
type messageReader struct {
	*spliced
	plain, plural *style
}

func (r *messageReader) message(start, end int, key string) {
	if end-start > maxRun {
		r.fail(start, "cut it into several", "a message has more than %d MB", maxRun>>20)
	} else if raw := r.source[start:end]; strings.Contains(raw, " ") || !strings.Contains(raw, "://") {
		r.text(start, end, key, r.plain, 0)
	}
}

// text reads up to end, or within a choice up to the brace that ends the case, and
// returns where it stopped.
func (r *messageReader) text(at, end int, key string, s *style, depth int) int {
	text := run{spliced: r.spliced, style: s, context: key, whole: true}
	defer text.flush()
	for r.err == nil {
		special := strings.IndexAny(r.source[at:end], `{}'#$@|\`)
		if special < 0 {
			text.verbatim(at, end)
			break
		}
		text.verbatim(at, at+special)
		at += special
		rest := r.source[at:end]
		p := piece{start: at, end: at + 1, text: rest[:1]}
		switch simple, code := simpleArgument.FindString(rest), messageCode.FindString(rest); {
		case rest[0] == '}' && depth > 0:
			return at
		case rest[0] == '\\':
			p.end = at + len(jsonEscape.FindString(rest))
			_ = json.Unmarshal([]byte(`"`+r.source[at:p.end]+`"`), &p.text) // the file is valid
		case icuChoice.MatchString(rest):
			p.kind, p.end = lone, r.choice(at, end, key, s, depth+1)
		case simple != "":
			p.end, p.text = at+len(simple), simple
		case code != "":
			p.kind, p.end = lone, at+len(code)
		case rest[0] == '#' && s == r.plural:
			p.kind = lone
		case strings.HasPrefix(r.source[at-1:], " | "): // Vue parts its plural forms so
			at++
			continue
		}
		text.add(p)
		at = p.end
	}
	return end
}

// choice reads a plural or a select, and returns its end.
func (r *messageReader) choice(start, end int, key string, s *style, depth int) int {
	if depth > maxDepth {
		r.failDepth(start)
	}
	head := icuChoice.FindStringSubmatch(r.source[start:end])
	if head[1] != "select" {
		s = r.plural
	}
	for at := start + len(head[0]); at < end && r.err == nil; {
		if last := icuEnd.FindString(r.source[at:end]); last != "" {
			return at + len(last)
		}
		selector := icuSelector.FindStringSubmatch(r.source[at:end])
		if selector == nil {
			break
		}
		at = r.text(at+len(selector[0]), end, outerPath(key)+"["+selector[1]+"]", s, depth) + len("}")
	}
	r.fail(start, "write it as {n, plural, one {...} other {...}}", "the %s in %q is not well formed", head[1], key)
	return end
}

// messageStyle writes the text of a message. In ICU an apostrophe before a brace begins
// a quotation, and not every file is ICU, so the typographic one takes its place there.
func (d *spliced) messageStyle(plural bool) *style {
	syntax := func(text string) []string {
		found := messageSyntax.FindAllString(text, -1)
		slices.Sort(found)
		return found
	}
	return &style{
		accepts: func(source, translation string) bool {
			return slices.Equal(syntax(source), syntax(translation)) && (!plural || !strings.Contains(translation, "#"))
		},
		escape: func(parts []part) {
			for i := 0; i < len(parts); i += 2 {
				text := parts[i].text
				if before, ok := strings.CutSuffix(text, "'"); ok && !strings.HasSuffix(before, "'") {
					text = before + "’"
				}
				parts[i].text = d.quoteJSON(loneApostrophe.ReplaceAllString(text, "$1’$2"))
			}
		},
	}
}

var loneApostrophe = regexp.MustCompile(`(^|[^'])'(\{[^{])`)
