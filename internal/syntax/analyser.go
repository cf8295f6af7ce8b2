package syntax

import (
	"strings"

	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/text"
)

// An Analyser analyses the sentences of one language. It is safe for concurrent use. The
// strings in its trees may borrow the buffers that its parts were decoded from.
type Analyser struct {
	Model    *Model    // may be nil
	Supplied *Supplied // may be nil
}

// Tree returns one word for each token. A sentence with no supplied tree and no model to
// parse it gets a flat one.
func (a *Analyser) Tree(s text.Sentence) Tree { return a.analyse(s, (*Model).Parse) }

// Tags is a quicker Tree, whose heads and relations mean nothing.
func (a *Analyser) Tags(s text.Sentence) Tree { return a.analyse(s, (*Model).Tag) }

func (a *Analyser) analyse(s text.Sentence, analyse func(*Model, []string) Tree) Tree {
	all, tokens := lettersOf(s)
	if p, ok := a.Supplied.find(all); ok && len(tokens) > 0 {
		return p.onTokens(s, tokens)
	}
	if a.Model == nil || len(tokens) == 0 {
		t := make(Tree, len(s.Tokens))
		for i, token := range s.Tokens {
			t[i] = Word{Form: token.Text, Lemma: token.Text, UPOS: "X"}
		}
		return t.flatten()
	}
	forms, groups := a.Model.spelling.cut(s, all, tokens)
	p := placed{analyse(a.Model, forms), make([]place, 0, len(forms))}
	for _, g := range groups {
		p.places = place{tokens[g.firstToken].Start, tokens[g.endToken-1].End}.share(p.places, p.Tree[g.firstWord:g.endWord])
	}
	return p.onTokens(s, tokens)
}

// Sentence returns the tree of a text for writing as CoNLL-U. A parsed one is in the treebank's
// words, with multiword tokens, and any other in the tokens themselves.
func (a *Analyser) Sentence(s text.Sentence) conllu.Sentence {
	var t Tree
	var groups []group
	all, tokens := lettersOf(s)
	if _, supplied := a.Supplied.find(all); supplied || a.Model == nil {
		t = a.Tree(s)
		for i := range t {
			groups = append(groups, group{i, i + 1, i, i + 1})
		}
	} else {
		var forms []string
		forms, groups = a.Model.spelling.cut(s, all, tokens)
		t = a.Model.Parse(forms)
	}
	out := conllu.Sentence{Comments: []string{" text = " + strings.TrimSpace(s.Raw)}, Words: make([]conllu.Word, len(t))}
	for _, g := range groups {
		written := conllu.Word{Form: joined(s.Tokens[g.firstToken:g.endToken]), Head: conllu.NoHead}
		if g.endToken < len(tokens) && !s.Tokens[g.endToken].Space {
			written.Misc = "SpaceAfter=No"
		}
		if g.endWord-g.firstWord > 1 {
			out.Multiwords = append(out.Multiwords, conllu.Multiword{First: g.firstWord + 1, Last: g.endWord, Word: written})
			continue
		}
		out.Words[g.firstWord].Misc, t[g.firstWord].Form = written.Misc, written.Form
		if s.Tokens[g.firstToken].Literal() {
			t[g.firstWord].Lemma = written.Form
		}
	}
	t.Annotate(&out)
	return out
}
