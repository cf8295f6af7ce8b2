package text

import "golang.org/x/text/width"

// Literal returns a source literal as t's language writes it. That is as it stands,
// except that full-width digits are narrowed for a script that has spaces.
func (t *Tokenizer) Literal(token Token) string {
	if token.Kind == Number && !t.unspaced {
		return width.Narrow.String(token.Text)
	}
	return token.Text
}
