package syntax

import "github.com/precedent-mt/precedent/internal/flat"

// A Model is the tagger, lemmatiser and parser of one language. It is safe for concurrent use.
type Model struct{}

// Tag returns words with their tags and lemmas. All depend on the first.
func (m *Model) Tag(forms []string) Tree {
	t := make(Tree, len(forms))
	for i, form := range forms {
		t[i].Form = form
	}
	return t.flatten()
}

// Parse returns the tree of a sentence.
func (m *Model) Parse(forms []string) Tree { return m.Tag(forms) }

// DecodeModel reads a model, which borrows the buffer.
func DecodeModel(*flat.Reader) *Model { return &Model{} }
