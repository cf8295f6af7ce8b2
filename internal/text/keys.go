package text

import (
	"strings"
	"unicode"
)

// The marks in keys are control characters, which in text are literals.
const (
	leftMark  = "\x01" // starts a key that is glued to the token before
	rightMark = "\x02" // ends a key that is glued to the token after
	classMark = "\x03" // starts the name of a class of literals
	reserved  = leftMark + rightMark + classMark
)

// A role says to which side a punctuation mark or a tag usually clings.
type role uint8

const (
	neutral role = iota
	opening      // clings to what follows
	closing      // clings to what went before
)

func roleOf(r rune) role {
	switch r {
	case '(', '[', '{', '¿', '¡', '„', '‚', '「', '『', '（':
		return opening
	case ')', ']', '}', '.', ',', ';', ':', '!', '?', '…', '」', '』', '）', '。', '、':
		return closing
	}
	return neutral
}

// pairQuotes tells opening quotation marks from closing ones. Their shape does not,
// since “ opens in English and closes in German; so the spacing decides, and where
// that is the same on both sides, whether a quotation is open.
func pairQuotes(tokens []Token) {
	depth := 0
	for i := range tokens {
		token := &tokens[i]
		if token.Kind != Punctuation || !isQuote(firstRune(token.Text)) {
			continue
		}
		freeLeft := i == 0 || token.Space || tokens[i-1].role == opening
		freeRight := i+1 == len(tokens) || tokens[i+1].Space || tokens[i+1].role == closing
		switch {
		case token.role != neutral:
		case freeLeft && !freeRight, freeLeft == freeRight && depth == 0:
			token.role = opening
		case depth > 0 || token.Key != "'": // else the apostrophe of "the girls' school"
			token.role = closing
		}
		if token.role == opening {
			depth++
		} else if depth > 0 {
			depth--
		}
	}
}

// SourceKeys returns the words that a translation model sees on its source side, one
// for each token: its Key, except that a hyphen in a word differs from a dash, and
// that there is only one opening and one closing quotation mark.
func (t *Tokenizer) SourceKeys(s Sentence) []string {
	keys := make([]string, len(s.Tokens))
	for i := range s.Tokens {
		token := &s.Tokens[i]
		keys[i] = token.Key
		if token.Kind != Punctuation || t.tokenized {
			continue
		}
		switch quote := isQuote(firstRune(token.Text)); {
		case quote && token.role == opening:
			keys[i] = `"` + rightMark
		case quote && token.role == closing:
			keys[i] = leftMark + `"`
		case token.Key != "-" || i == 0 || token.Space:
		case i+1 < len(s.Tokens) && !s.Tokens[i+1].Space:
			keys[i] = leftMark + "-" + rightMark
		default: // Ein- und Ausgabe
			keys[i] = leftMark + "-"
		}
	}
	return keys
}

// TargetKeys returns the words that a translation model sees on its target side, one
// for each token: its Key, in the typographic variant that was written, with marks
// that say whether it is glued to its neighbours. [SplitKey] takes them apart.
func (t *Tokenizer) TargetKeys(s Sentence) []string {
	keys := make([]string, len(s.Tokens))
	var buffer strings.Builder
	var left bool
	for i := range s.Tokens {
		right, nextLeft := t.glue(s.Tokens, i+1)
		keys[i] = t.targetKey(&buffer, &s.Tokens[i], left, right)
		left = nextLeft
	}
	return keys
}

// Copy returns token i of a source sentence as a piece of a translation into t's
// language, spaced as it was in the source, and its target key.
func (t *Tokenizer) Copy(s Sentence, i int) (piece Piece, key string) {
	piece.Text = s.Tokens[i].Text
	_, piece.Left = t.glue(s.Tokens, i)
	piece.Right, _ = t.glue(s.Tokens, i+1)
	var buffer strings.Builder
	return piece, t.targetKey(&buffer, &s.Tokens[i], piece.Left, piece.Right)
}

func (t *Tokenizer) targetKey(buffer *strings.Builder, token *Token, left, right bool) string {
	bare := token.Key
	switch {
	case token.Kind == Punctuation:
		bare = token.Text
	case token.Kind == Word && bare != token.Text && strings.IndexByte(bare, '\'') >= 0:
		bare = t.lower(buffer, token.Text, false)
	}
	if !left && !right {
		return bare
	}
	if buffer.Cap() == 0 {
		buffer.Grow(keyBuffer)
	}
	start := buffer.Len()
	if left {
		buffer.WriteString(leftMark)
	}
	buffer.WriteString(bare)
	if right {
		buffer.WriteString(rightMark)
	}
	return buffer.String()[start:]
}

// glue says which of tokens i-1 and i carries the mark if no space parts them. It
// goes to the one that usually has it, so that a model sees few forms of each.
func (t *Tokenizer) glue(tokens []Token, i int) (before, after bool) {
	if i == 0 || i == len(tokens) || tokens[i].Space || t.tokenized {
		return false, false
	}
	a, b := &tokens[i-1], &tokens[i]
	if x, y := isUnspaced(lastRune(a.Text)), isUnspaced(firstRune(b.Text)); x && y || (x || y) && !t.unspaced {
		return false, false
	}
	before = a.role == opening || a.Kind == Word && strings.HasSuffix(a.Key, "'")
	after = b.role == closing || b.Kind == Word && strings.HasPrefix(b.Key, "'")
	switch {
	case before || after:
		return before, after
	case a.Kind == Word && b.Kind == Word:
		return false, false
	case a.Kind == Word:
		return false, true
	case b.Kind == Word:
		return true, false
	case a.Kind == Punctuation && (b.Kind != Punctuation || b.role == opening && a.role == neutral):
		return true, false
	}
	return false, true
}

// runTogether reports whether two pieces need no mark to be written without a space.
func (t *Tokenizer) runTogether(a, b string) bool {
	x, y := isUnspaced(lastRune(a)), isUnspaced(firstRune(b))
	if x == y || !t.unspaced {
		return x && y
	}
	// A Latin word in Japanese, which as a plain word cannot carry a mark.
	if x {
		a = b
	}
	r := firstRune(a)
	return (unicode.IsLetter(r) || unicode.IsDigit(r)) && t.literalClass(a) == ""
}

// SplitKey returns a source or target key without its marks, and whether it is glued
// to its left and to its right neighbour.
func SplitKey(key string) (bare string, left, right bool) {
	bare, left = strings.CutPrefix(key, leftMark)
	bare, right = strings.CutSuffix(bare, rightMark)
	return bare, left, right
}

// IsLiteralKey reports whether a key, with or without marks, stands for a literal.
func IsLiteralKey(key string) bool {
	return strings.HasPrefix(strings.TrimPrefix(key, leftMark), classMark)
}

// Printable returns a key with its marks as visible characters, for files that other
// tools read: ￭ for glue, as OpenNMT has it, and ⦅ before the class of a literal.
func Printable(key string) string {
	if !strings.ContainsAny(key, reserved) {
		return key
	}
	return strings.NewReplacer(leftMark, "￭", rightMark, "￭", classMark, "⦅").Replace(key)
}
