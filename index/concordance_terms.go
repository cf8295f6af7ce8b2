package index

import (
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis"

	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

const (
	sourceField = iota
	targetField
	fields
)

var fieldNames = [fields]string{"source", "target"}

// A term is the unit of phrase search: a token, or one character of a script that
// is written without spaces. A segmenter may cut a phrase on its own otherwise
// than within a sentence, so its word boundaries are not trusted there.
type term struct {
	Range
	text      string
	character bool
}

// A termSplitter cuts the texts of one language into terms.
type termSplitter struct{ tokenizer *text.Tokenizer }

func newTermSplitters(memory store.Memory) [fields]termSplitter {
	return [fields]termSplitter{
		sourceField: {sourceTokenizer(memory)},
		targetField: {text.NewTokenizer(memory.To, memory.Tokenized)},
	}
}

func (s termSplitter) split(raw string) []term {
	tokens := s.tokenizer.Split(raw).Tokens
	terms := make([]term, 0, len(tokens))
	for _, token := range tokens {
		place := Range{token.Start, token.End}
		switch {
		case token.Literal():
			terms = append(terms, term{Range: place, text: strings.ToLower(token.Text)})
		case strings.ContainsFunc(token.Key, text.StandsAlone):
			terms = appendCharacters(terms, token.Key, place, raw[token.Start:token.End] == token.Key)
		default:
			terms = append(terms, term{Range: place, text: token.Key})
		}
	}
	return terms
}

// appendCharacters gives each character its own place if the key is just as it
// was written, and otherwise the place of the whole token.
func appendCharacters(terms []term, key string, token Range, verbatim bool) []term {
	for at := 0; at < len(key); {
		_, size := utf8.DecodeRuneInString(key[at:])
		place := token
		if verbatim {
			place = Range{token.Start + at, token.Start + at + size}
		}
		terms = append(terms, term{Range: place, text: key[at : at+size], character: true})
		at += size
	}
	return terms
}

// indexedTerms returns what bleve is given for terms: each one, and each pair of
// adjacent characters, since a single kana or Thai letter is in most sentences.
func indexedTerms(terms []term) []string {
	indexed := make([]string, 0, len(terms))
	for i, t := range terms {
		indexed = append(indexed, t.text)
		if i > 0 && t.character && terms[i-1].character {
			indexed = append(indexed, terms[i-1].text+t.text)
		}
	}
	return indexed
}

// Analyze makes a termSplitter a bleve analyzer.
func (s termSplitter) Analyze(raw []byte) analysis.TokenStream {
	indexed := indexedTerms(s.split(string(raw)))
	tokens, stream := make([]analysis.Token, len(indexed)), make(analysis.TokenStream, len(indexed))
	for i, t := range indexed {
		tokens[i].Term = []byte(t)
		stream[i] = &tokens[i]
	}
	return stream
}
