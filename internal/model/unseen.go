package model

import (
	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// AlignUnseen returns the layout of an input with a translation from outside the memory, or
// false if the two could not be learned from. Its source words are the input's, its target
// words those of TargetWords, and its forms mark only literals. The model must be fresh from
// training, or from Reopen.
func (m *Model) AlignUnseen(in *Input, translation string) (*Layout, bool) {
	target := plain(m.Target, translation)
	if unfit(len(in.Tokens), len(target.Tokens)) != "" {
		return nil, false
	}
	l := &Layout{TargetTokens: target.Tokens}
	var p pair
	forms := formsOf(in.Text)
	for i, token := range in.Tokens {
		l.SourceTokens = append(l.SourceTokens, in.Text.Tokens[token])
		p.Source.Words, p.Source.Forms = append(p.Source.Words, in.Sentence.Words[i].ID), append(p.Source.Forms, forms[token]&bitext.Literal)
	}
	for _, form := range formsOf(target) {
		p.Target.Forms = append(p.Target.Forms, form&bitext.Literal)
	}
	p.Target.Words, p.twins = m.TargetWords(translation), pairLiterals(l.SourceTokens, l.TargetTokens)
	// The aligner links a new word by its spelling, so it must be able to look that up.
	extended := m.suffixes.Target.Extend()
	p.link(m.aligner.Align(align.Pair{Source: p.Source.Words, Target: number(extended, m.Target.TargetKeys(target))}, m.suffixes.Source, extended))
	l.Pair = p.Pair
	return l, true
}
