package inverted

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/text"
)

// Key returns what a token is matched by. The tokenizer tells classes of
// placeholder apart, but to a translator one in place of another is a small change.
func Key(token text.Token) string {
	if token.Kind == text.Placeholder {
		return anyPlaceholder
	}
	return token.Key
}

// anyPlaceholder holds a space, and so is the key of no word.
const anyPlaceholder = " placeholder"

// A Form is a token exactly as written: with its case, its menu mark and the
// white space before it. Two sentences have the same forms only if their texts
// are the same in NFC.
type Form string

// asWritten is a byte that UTF-8 never uses. A form that is more than the token's
// text after at most one space is that text, this byte, and what was written.
const asWritten = "\xff"

// AppendForms appends the form of each of the sentence's tokens.
func AppendForms(forms []Form, sentence text.Sentence) []Form {
	start := 0
	for i, token := range sentence.Tokens {
		end := max(start, token.End)
		if i == len(sentence.Tokens)-1 {
			end = len(sentence.Raw)
		}
		written := sentence.Raw[start:end]
		if i == 0 {
			// The first word counts as spaced, so it is the same word further in.
			written = " " + written
		}
		if strings.TrimPrefix(written, " ") != token.Text {
			if written = norm.NFC.String(written); strings.TrimPrefix(written, " ") != token.Text {
				written = token.Text + asWritten + written
			}
		}
		forms, start = append(forms, Form(written)), end
	}
	return forms
}

// Text returns the token's text, without white space or menu mark.
func (f Form) Text() string {
	spelling, _, _ := strings.Cut(string(f), asWritten)
	return strings.TrimPrefix(spelling, " ")
}
