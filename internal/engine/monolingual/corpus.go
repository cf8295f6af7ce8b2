package monolingual

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Tag is a universal part of speech together with the treebank's own tag. None is 0.
type Tag uint16

// A Token is a word of the corpus.
type Token struct {
	Lemma    uint32
	Form     uint32 // its key, with the marks of its spacing
	Spelling uint32 // as written, or 0 where its capital says nothing
	Tag      Tag
	Features uint16
	Relation uint16
	Head     int16
}

// Word returns the token without its form.
func (t Token) Word() Word { return Word{t.Lemma, t.Tag} }

// A Corpus is text in the target language, tagged, lemmatised and parsed. It is safe for
// concurrent use. The ids of its lemmas and forms leave room for those that lm reserves.
type Corpus struct {
	Lemmas                    *vocab.Vocabulary
	forms, spellings          *vocab.Vocabulary
	tags, features, relations *vocab.Vocabulary
	tokens                    []Token
	starts                    []uint32
	examples                  []uint32 // per sentence, its example or 0
}

// Len returns the number of sentences.
func (c *Corpus) Len() int { return len(c.examples) }

// Tokens returns the words of a sentence.
func (c *Corpus) Tokens(sentence int) []Token {
	return c.tokens[c.starts[sentence]:c.starts[sentence+1]]
}

// Tree returns the parse of a sentence.
func (c *Corpus) Tree(sentence int) syntax.Tree {
	tokens := c.Tokens(sentence)
	tree := make(syntax.Tree, len(tokens))
	for i, t := range tokens {
		form, _, _ := text.SplitKey(c.forms.Word(t.Form))
		tree[i] = syntax.Word{
			Form: form, Lemma: c.Lemmas.Word(t.Lemma), UPOS: c.UPOS(t.Tag), XPOS: c.xpos(t.Tag),
			Features: c.features.Word(uint32(t.Features)), Head: int(t.Head), Relation: c.relations.Word(uint32(t.Relation)),
		}
	}
	return tree
}

// Tags returns a number above all tags.
func (c *Corpus) Tags() int { return c.tags.Len() }

// tagName tells tags apart by their features only if the treebank has none of its own.
func tagName(w *syntax.Word) string {
	if w.XPOS == "" {
		return w.UPOS + "\t\t" + w.Features
	}
	return w.UPOS + "\t" + w.XPOS
}

// UPOS returns a tag's universal part of speech.
func (c *Corpus) UPOS(tag Tag) string {
	upos, _, _ := strings.Cut(c.tags.Word(uint32(tag)), "\t")
	return upos
}

func (c *Corpus) xpos(tag Tag) string {
	_, rest, _ := strings.Cut(c.tags.Word(uint32(tag)), "\t")
	xpos, _, _ := strings.Cut(rest, "\t")
	return xpos
}

// Grammatical reports whether a tag is that of function words or punctuation.
func (c *Corpus) Grammatical(tag Tag) bool { return grammatical(c.UPOS(tag)) }

func grammatical(upos string) bool {
	switch upos {
	case "ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ", "PUNCT":
		return true
	}
	return false
}

func (c *Corpus) vocabularies() []**vocab.Vocabulary {
	return []**vocab.Vocabulary{&c.Lemmas, &c.forms, &c.spellings, &c.tags, &c.features, &c.relations}
}

// Encode appends the corpus to w.
func (c *Corpus) Encode(w *flat.Writer) {
	for _, v := range c.vocabularies() {
		(*v).Encode(w)
	}
	flat.Put(w, c.tokens)
	flat.Put(w, c.starts)
	flat.Put(w, c.examples)
}

// DecodeCorpus reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeCorpus(r *flat.Reader) *Corpus {
	c := &Corpus{}
	for _, v := range c.vocabularies() {
		*v = vocab.Decode(r)
	}
	c.tokens, c.starts, c.examples = flat.Get[Token](r), flat.Get[uint32](r), flat.Get[uint32](r)
	r.Require(len(c.starts) == len(c.examples)+1 && int(c.starts[len(c.examples)]) == len(c.tokens))
	return c
}
