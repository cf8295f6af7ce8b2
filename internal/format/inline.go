package format

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

type codeRole uint8

const (
	plainText codeRole = iota
	loneCode
	openingCode
	closingCode
)

// A piece is a stretch of text, or an inline code, as a reader finds it.
type piece struct {
	Code
	role codeRole
	text string
	pair string // shared by the two halves of a pair
	id   string // shared with its counterpart on the other side
	mate int    // the index of a pair's other half
}

// pieces are one side of a segment.
type pieces []piece

func (p pieces) hasText() bool {
	return slices.ContainsFunc(p, func(p piece) bool { return strings.TrimSpace(p.text) != "" })
}

// nest links the halves of pairs. A half that has no other, or whose pair crosses
// another, becomes a lone code, so that the tags are well nested.
func (p pieces) nest() {
	var open []int
	for i := range p {
		switch p[i].role {
		case openingCode:
			p[i].role, open = loneCode, append(open, i)
		case closingCode:
			p[i].role = loneCode
			for depth := len(open) - 1; depth >= max(0, len(open)-farthestMate); depth-- {
				if first := open[depth]; p[first].pair == p[i].pair {
					p[first].role, p[first].mate, p[i].role, open = openingCode, i, closingCode, open[:depth]
					break
				}
			}
		case plainText, loneCode:
		}
	}
}

// farthestMate bounds the search past unclosed codes, and keeps it linear.
const farthestMate = 64

// A numbering hands out the tags of one pair of texts.
type numbering struct {
	last    int
	literal map[string]bool // tags that are plain text here
}

func (n *numbering) next(role codeRole) string {
	for {
		n.last++
		number := strconv.Itoa(n.last)
		if n.literal[number] {
			continue
		}
		if role == loneCode {
			return "<x" + number + "/>"
		}
		return "<g" + number + ">"
	}
}

// neutralize gives the codes of both sides their tags. A code of the target gets the tag
// of its counterpart: the one with the same id, or else the first with the same data.
func neutralize(source, target pieces) {
	isCode := func(p piece) bool { return p.role != plainText }
	if !slices.ContainsFunc(source, isCode) && !slices.ContainsFunc(target, isCode) {
		return
	}
	numbers := numbering{literal: map[string]bool{}}
	for _, side := range []pieces{source, target} {
		side.nest()
		for _, p := range side {
			for part, isTag := range cutTags(p.text) {
				if isTag {
					numbers.literal[tagNumber(part)] = true
				}
			}
		}
	}
	type key struct {
		role     codeRole
		id, data string
	}
	waiting := map[key][]string{}
	for i := range source {
		if p := &source[i]; p.role == loneCode || p.role == openingCode {
			source.setTag(i, numbers.next(p.role))
			k := key{role: p.role, id: p.id}
			if p.id == "" {
				k.data = p.Data
			}
			waiting[k] = append(waiting[k], p.Tag)
		}
	}
	for i := range target {
		if p := &target[i]; p.role == loneCode || p.role == openingCode {
			k := key{role: p.role, id: p.id}
			if p.id == "" || len(waiting[k]) == 0 {
				k = key{role: p.role, data: p.Data}
			}
			if tags := waiting[k]; len(tags) > 0 {
				target.setTag(i, tags[0])
				waiting[k] = tags[1:]
			} else {
				target.setTag(i, numbers.next(p.role))
			}
		}
	}
}

func (p pieces) setTag(i int, tag string) {
	if p[i].Tag = tag; p[i].role == openingCode {
		p[p[i].mate].Tag = "</" + tag[1:]
	}
}

// join returns the text with its tags, and their codes.
func (p pieces) join() (string, []Code) {
	if len(p) == 1 && p[0].role == plainText {
		return p[0].text, nil
	}
	var text strings.Builder
	var codes []Code
	for i := range p {
		text.WriteString(p[i].text)
		if p[i].role != plainText {
			text.WriteString(p[i].Tag)
			codes = append(codes, p[i].Code)
		}
	}
	return text.String(), codes
}

// setTexts gives a record its two sides.
func (r *Record) setTexts(source, target pieces) {
	neutralize(source, target)
	r.Source, r.SourceCodes = source.join()
	r.Target, r.TargetCodes = target.join()
	if r.Skip == "" && (r.SourceCodes != nil && !source.hasText() || r.TargetCodes != nil && !target.hasText()) {
		r.Skip = "only inline codes"
	}
}

// cutTags yields the parts of a text, and whether each has the form of a neutral tag.
func cutTags(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		start := 0
		for i := 0; i < len(text); i++ {
			if text[i] != '<' {
				continue
			}
			if n := tagLength(text[i:]); n > 0 {
				if start < i && !yield(text[start:i], false) || !yield(text[i:i+n], true) {
					return
				}
				start = i + n
			}
		}
		if start < len(text) {
			yield(text[start:], false)
		}
	}
}

func tagLength(text string) int {
	for _, form := range [...][2]string{{"<g", ">"}, {"</g", ">"}, {"<x", "/>"}} {
		if number, ok := strings.CutPrefix(text, form[0]); ok {
			if rest := strings.TrimLeft(number, "0123456789"); len(rest) < len(number) && strings.HasPrefix(rest, form[1]) {
				return len(text) - len(rest) + len(form[1])
			}
		}
	}
	return 0
}

func tagNumber(tag string) string { return strings.Trim(tag, "</gx>") }

// split is the reverse of join. A tag that has no code is plain text.
func split(text string, codes []Code) pieces {
	if len(codes) == 0 {
		return pieces{{text: text}}
	}
	unused := make(map[string]Code, len(codes))
	for _, code := range codes {
		unused[code.Tag] = code
	}
	var side pieces
	for part, isTag := range cutTags(text) {
		code, known := unused[part]
		if !isTag || !known {
			side = append(side, piece{text: part})
			continue
		}
		delete(unused, part)
		p := piece{Code: code, role: loneCode, id: tagNumber(part), pair: tagNumber(part)}
		switch part[1] {
		case 'g':
			p.role = openingCode
		case '/':
			p.role = closingCode
		}
		side = append(side, p)
	}
	side.nest()
	return side
}
