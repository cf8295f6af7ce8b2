package syntax

import "github.com/precedent-mt/precedent/internal/text"

// An Analyser analyses the sentences of one language. It is safe for concurrent use. The
// strings in its trees may borrow the buffers that its parts were decoded from.
type Analyser struct {
	Model    *Model    // may be nil
	Supplied *Supplied // may be nil
}

// Tree returns one word for each token. A sentence with no supplied tree and no model to
// parse it gets a flat one.
func (a *Analyser) Tree(s text.Sentence) Tree {
	all, tokens := lettersOf(s)
	if p, ok := a.Supplied.find(all); ok && len(tokens) > 0 {
		return p.onTokens(s, tokens)
	}
	t := make(Tree, len(s.Tokens))
	for i, token := range s.Tokens {
		t[i] = Word{Form: token.Text, Lemma: token.Text, UPOS: "X"}
	}
	return t.flatten()
}

// Tags is a quicker Tree, whose heads and relations mean nothing.
func (a *Analyser) Tags(s text.Sentence) Tree { return a.Tree(s) }
