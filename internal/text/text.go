// Package text turns raw text into tokens, and tokens back into natural text.
//
// [Tokenizer.Split] finds words, punctuation and literals: numbers, format
// directives, tags and the like, which pass through translation unchanged. It sets
// aside what must not affect matching: case, white space and a menu key.
//
// Spacing is not restored by rules for each language. [Tokenizer.TargetKeys] marks
// the punctuation that is glued to a neighbour, in the manner of OpenNMT's joiners,
// so that a translation model learns spacing along with the words, and
// [Tokenizer.Join] only has to obey the marks.
//
// The scanner is written by hand, since Unicode's word boundaries cut through
// literals and keep clitics on their words. Every look-ahead that can fail is
// bounded, so all functions take time linear in their input.
package text

import (
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// Kind is the sort of a token.
type Kind uint8

// The kinds of token.
const (
	Word Kind = iota
	Punctuation
	Number
	Placeholder
)

// A Token is a word, a punctuation mark or a literal.
type Token struct {
	Text       string // as written, in NFC, without a menu mark
	Key        string // what it is matched by: lower-cased unless it is a gloss, or for a literal its class
	Kind       Kind
	Space      bool // white space stands before it
	role       role
	Start, End int // its bytes in Sentence.Raw
}

// Literal reports whether the token passes through translation unchanged.
func (t Token) Literal() bool { return t.Kind == Number || t.Kind == Placeholder }

// A Sentence is a text and its tokens.
type Sentence struct {
	Raw    string
	Tokens []Token
	menu   menuKey
}

// Edges returns the white space before the first token and after the last. A text
// that is all white space has only the former.
func (s Sentence) Edges() (leading, trailing string) {
	rest := strings.TrimLeftFunc(s.Raw, unicode.IsSpace)
	return s.Raw[:len(s.Raw)-len(rest)], rest[len(strings.TrimRightFunc(rest, unicode.IsSpace)):]
}

// A Tokenizer splits and joins the text of one language. It is safe for concurrent use.
type Tokenizer struct {
	language  string // the primary subtag, in lower case
	tokenized bool
	elides    bool // an apostrophe ends the word before it, as in l'homme
	turkic    bool // I and İ are different letters
	unspaced  bool // written without spaces between words
	signed    bool // written in glosses, which are labels: their case and their marks belong to them
}

// NewTokenizer returns a tokenizer for the language with the given BCP 47 tag. With
// tokenized set, text is taken to be split into words already, and is written so too.
// The glosses of a sign language always are.
func NewTokenizer(language string, tokenized bool) *Tokenizer {
	if i := strings.IndexAny(language, "-_@."); i >= 0 {
		language = language[:i]
	}
	t := &Tokenizer{language: strings.ToLower(language), tokenized: tokenized}
	switch t.language {
	case "fr", "it", "ca", "oc", "el":
		t.elides = true
	case "tr", "az":
		t.turkic = true
	case "ja", "zh", "yue", "th", "lo", "km", "my", "bo", "dz":
		t.unspaced = true
	default:
		t.signed = langtag.Signed(language)
		t.tokenized = tokenized || t.signed
	}
	return t
}

// Split returns the tokens of a text. It accepts any bytes.
func (t *Tokenizer) Split(raw string) Sentence { return t.SplitInto(nil, raw) }

// SplitInto is Split that writes over the tokens of an earlier sentence, if they give it room.
func (t *Tokenizer) SplitInto(room []Token, raw string) Sentence {
	s := Sentence{Raw: raw}
	clean, offsets := compose(raw)
	var cut span
	if !t.tokenized {
		if s.menu, cut = findMenuKey(clean); s.menu.present() {
			clean = clean[:cut.start] + clean[cut.end:]
		}
	}
	s.Tokens = t.scan(room, clean)
	if !s.menu.present() && offsets == nil {
		return s
	}
	for i := range s.Tokens {
		token := &s.Tokens[i]
		if s.menu.inline() && token.Start <= cut.start && cut.start < token.End {
			s.menu.word, s.menu.offset = token.Text, cut.start-token.Start
		}
		// An inline mark counts among the bytes of the word that it stands in.
		if token.Start > cut.start || token.Start == cut.start && !s.menu.inline() {
			token.Start += cut.end - cut.start
		}
		if token.End > cut.start {
			token.End += cut.end - cut.start
		}
		if offsets != nil {
			token.Start, token.End = offsets[token.Start], offsets[token.End]
		}
	}
	return s
}
