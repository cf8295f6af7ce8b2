package model

import (
	"context"
	"strings"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/translit"
	"github.com/precedent-mt/precedent/store"
)

const (
	transliterationBlob = "model/transliteration"
	// With fewer than enoughNames, other linked words are mined too, for the loan words among them.
	enoughNames = 300
	// mostMined bounds the time. An alphabet is learned long before.
	mostMined = 5000
)

// learnTransliteration does nothing if both languages have one script.
func (m *Model) learnTransliteration(ctx context.Context, pairs []bitext.Pair) (err error) {
	m.speller = nil
	script := translit.ScriptOf(m.suffixes.Target)
	if script == translit.ScriptOf(m.suffixes.Source) {
		return nil
	}
	seen := map[[2]uint32]bool{}
	linked := m.linkedWords(pairs, true, seen)
	if len(linked) < enoughNames {
		linked = append(linked, m.linkedWords(pairs, false, seen)...)
	}
	m.speller, err = translit.Learn(ctx, linked, script)
	return err
}

// linkedWords returns the pairs of words, not yet seen, that are linked only to each other.
func (m *Model) linkedWords(pairs []bitext.Pair, onlyNames bool, seen map[[2]uint32]bool) (linked []translit.Pair) {
	named := func(form bitext.Form) bool { return form&(bitext.Initial|1) == 1 }
	for n := 0; n < len(pairs) && len(linked) < mostMined; n++ {
		source, target := &pairs[n].Source, &pairs[n].Target
		for i, span := range source.Spans {
			j := span.First
			if j != span.Last || target.Spans[j].First != target.Spans[j].Last || onlyNames && !named(source.Forms[i]) && !named(target.Forms[j]) {
				continue
			}
			if ids := [2]uint32{source.Words[i], target.Words[j]}; !seen[ids] {
				seen[ids] = true
				linked = append(linked, translit.Pair{Source: m.suffixes.Source.Word(ids[0]), Target: m.suffixes.Target.Word(ids[1]), Name: onlyNames})
			}
		}
	}
	return linked
}

// Transliterate returns a source word in the target's script, if it may be a name and the model
// can spell it. Where a script has capitals, a name begins with one and has no other.
func (m *Model) Transliterate(word string) (string, bool) {
	if m.speller == nil || text.ShapeOf(word) != text.Title && strings.ToUpper(word) != strings.ToLower(word) {
		return "", false
	}
	tokens := m.Source.Split(word).Tokens
	if len(tokens) != 1 || tokens[0].Kind != text.Word {
		return "", false
	}
	spelled, ok := m.speller.Spell(tokens[0].Key)
	if !ok {
		return "", false
	}
	return m.Target.Recase(spelled, text.Title), true
}

func (m *Model) saveTransliteration(tx *store.Tx, memory uint32) error {
	if m.speller != nil {
		return writeBlob(tx, memory, transliterationBlob, m.speller.Encode)
	}
	if len(tx.Blobs(memory, transliterationBlob)) == 0 {
		return nil
	}
	return tx.DeleteBlob(memory, transliterationBlob)
}

// openTransliteration loads it, if the model was stored with one.
func (m *Model) openTransliteration(view *store.View, memory uint32) error {
	if len(view.Blobs(memory, transliterationBlob)) == 0 {
		return nil
	}
	return load(view, memory, part{name: transliterationBlob, decode: func(r *flat.Reader) { m.speller = translit.Decode(r) }})
}
