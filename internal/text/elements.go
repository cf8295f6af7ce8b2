package text

import (
	"strings"
	"unicode"
)

// An Element is a pair of tags, with the tokens from First up to End between them.
type Element struct {
	Open, Close string
	First, End  int
}

// WithoutElements returns a sentence without its paired tags, and those tags in the
// order in which they open. If its tags are not well nested, none is taken out; nor is
// a pair with nothing inside, which has no words to follow.
func (s Sentence) WithoutElements() (Sentence, []Element) {
	if !strings.Contains(s.Raw, "</") {
		return s, nil
	}
	var elements []Element
	var open []int
	var tokens []Token
	space := false
	for i := 0; i < len(s.Tokens); i++ {
		token := s.Tokens[i]
		space = space || token.Space
		switch {
		case token.Text[0] != '<' || token.Key != classOpeningTag && token.Key != classClosingTag:
			token.Space, space = space && len(tokens) > 0, false
			tokens = append(tokens, token)
		case token.Key == classOpeningTag && i+1 < len(s.Tokens) && closes(s.Tokens[i+1].Text, token.Text):
			token.Space, space = space && len(tokens) > 0, false
			tokens, i = append(tokens, token, s.Tokens[i+1]), i+1
		case token.Key == classOpeningTag:
			open, elements = append(open, len(elements)), append(elements, Element{Open: token.Text, First: len(tokens)})
		case len(open) == 0 || !closes(token.Text, elements[open[len(open)-1]].Open):
			return s, nil
		default:
			e := &elements[open[len(open)-1]]
			e.Close, e.End, open = token.Text, len(tokens), open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return s, nil
	}
	s.Tokens = tokens
	return s, elements
}

// closes reports whether one tag is the closing tag of another.
func closes(closing, opening string) bool {
	name := func(tag string) string {
		return tag[:strings.IndexFunc(tag+">", func(r rune) bool { return r == '>' || unicode.IsSpace(r) })]
	}
	rest, ok := strings.CutPrefix(closing, "</")
	return ok && strings.EqualFold(name(rest), name(opening[1:]))
}
