package syntax

import (
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax/lemma"
	"github.com/precedent-mt/precedent/internal/syntax/parser"
	"github.com/precedent-mt/precedent/internal/syntax/tagger"
)

// A Model is the tagger, lemmatiser and parser of one language. It is safe for concurrent use.
type Model struct {
	Size       Size // of its treebank
	Lemmatiser *lemma.Lemmatiser
	tagger     *tagger.Tagger
	parser     *parser.Parser
	spelling   *spelling
}

// A Size is that of a treebank.
type Size struct{ Sentences, Words uint32 }

// Tag returns words with their tags and lemmas. All depend on the first.
func (m *Model) Tag(forms []string) Tree {
	t := make(Tree, len(forms))
	for i, w := range m.tagger.Tag(forms) {
		t[i] = Word{Form: w.Form, UPOS: w.UPOS, XPOS: w.XPOS, Features: w.Features}
		t[i].Lemma = m.Lemmatiser.Lemma(w.Form, t[i].Tag())
	}
	return t.flatten()
}

// Parse returns the tree of a sentence, in time linear in its length.
func (m *Model) Parse(forms []string) Tree {
	t := m.Tag(forms)
	words := t.forParser()
	m.parser.Parse(words)
	for i, w := range words {
		t[i] = Word(w)
	}
	return t
}

func (t Tree) forParser() []parser.Word {
	words := make([]parser.Word, len(t))
	for i, w := range t {
		words[i] = parser.Word(w)
	}
	return words
}

// Tag returns the word's tags, as the lemmatiser takes them.
func (w *Word) Tag() lemma.Tag { return lemma.Tag{UPOS: w.UPOS, XPOS: w.XPOS, Features: w.Features} }

// Encode appends the model to w.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.Size)
	m.Lemmatiser.Encode(w)
	m.tagger.Encode(w)
	m.parser.Encode(w)
	m.spelling.encode(w)
}

// DecodeModel reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeModel(r *flat.Reader) *Model {
	return &Model{flat.GetValue[Size](r), lemma.Decode(r), tagger.Decode(r), parser.Decode(r), decodeSpelling(r)}
}
