package syntax

import (
	"maps"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// mostJoined tokens can make one written token of a treebank, as the six of "U.S.A." do.
const mostJoined = 6

// A spelling knows where a treebank cuts words otherwise than the tokeniser does: "zum" is
// "zu dem", "don" and "'t" are "do n't", and "e", "-" and "mail" are one word.
type spelling struct {
	written *vocab.Vocabulary // as letters
	cuts    []uint32          // per written token, its words
	// words are in lower case, with tabs between. The first is a common name, which stands
	// in for placeholders.
	words *vocab.Vocabulary
}

func learnSpelling(treebank []conllu.Sentence, tokenizer *text.Tokenizer) *spelling {
	cuts, names := map[string]map[string]int{}, map[string]int{"Xyz": 0}
	for i := range treebank {
		for form, words := range writtenTokens(&treebank[i]) {
			var written letters
			written.add(form)
			if cuts[string(written)] == nil {
				cuts[string(written)] = map[string]int{}
			}
			cuts[string(written)][cutOf(words, func(w conllu.Word) string { return w.Form })]++
			if words[0].UPOS == "PROPN" {
				names[words[0].Form]++
			}
		}
	}
	name, _ := commonest(names)
	s := &spelling{written: vocab.New(), words: vocab.New(name)}
	for _, written := range slices.Sorted(maps.Keys(cuts)) {
		cut, count := commonest(cuts[written])
		if stem, ok := strings.CutSuffix(written, "."); ok && cuts[stem][stem] >= count {
			continue // "no." is seldom an abbreviation
		}
		if tokens := tokenizer.Split(written).Tokens; len(tokens) <= mostJoined && cutOf(tokens, func(t text.Token) string { return t.Text }) != cut {
			s.written.Add(written)
			s.cuts = append(s.cuts, s.words.Add(cut))
		}
	}
	return s
}

func cutOf[T any](words []T, form func(T) string) string {
	var cut letters
	for i, w := range words {
		if i > 0 {
			cut = append(cut, '\t')
		}
		cut.add(form(w))
	}
	return string(cut)
}

// commonest returns the first of equals in alphabetical order.
func commonest(counts map[string]int) (best string, most int) {
	most = -1
	for key, count := range counts {
		if count > most || count == most && key < best {
			best, most = key, count
		}
	}
	return best, most
}

// A group is some tokens, and the words that they make in a treebank.
type group struct{ firstToken, endToken, firstWord, endWord int }

// cut returns a sentence as a treebank's words.
func (sp *spelling) cut(s text.Sentence, all letters, tokens []place) (forms []string, groups []group) {
	forms, groups = make([]string, 0, len(tokens)+2), make([]group, 0, len(tokens))
	for first := 0; first < len(tokens); {
		g, token := group{firstToken: first, firstWord: len(forms)}, &s.Tokens[first]
		end, cut := sp.longest(s, all, tokens, first)
		switch {
		case token.Kind == text.Placeholder:
			forms = append(forms, sp.words.Word(0))
		case cut == "":
			forms = append(forms, token.Text)
		default:
			forms = appendWords(forms, joined(s.Tokens[first:end]), cut)
		}
		g.endToken, g.endWord = end, len(forms)
		groups, first = append(groups, g), end
	}
	return forms, groups
}

// longest returns the end of the most tokens from first on that have a cut of their own, and
// that cut; or else of the first alone, and "".
func (sp *spelling) longest(s text.Sentence, all letters, tokens []place, first int) (end int, cut string) {
	end = first + 1
	for last := first; last < min(first+mostJoined, len(tokens)); last++ {
		token := &s.Tokens[last]
		clitic := token.Kind == text.Word && strings.HasPrefix(token.Text, "'") // set off in tokenised text
		if token.Kind == text.Placeholder || last > first && (token.Space && !clitic || last == len(tokens)-1 && token.Text == ".") {
			break
		}
		if id, ok := sp.written.ID(string(all[tokens[first].Start:tokens[last].End])); ok {
			end, cut = last+1, sp.words.Word(sp.cuts[id])
		}
	}
	return end, cut
}

func joined(tokens []text.Token) string {
	var written strings.Builder
	for i := range tokens {
		written.WriteString(tokens[i].Text)
	}
	return written.String()
}

// appendWords appends the words of a cut, as they were written for as long as they spell that.
func appendWords(forms []string, written, cut string) []string {
	for word := range strings.SplitSeq(cut, "\t") {
		if len(word) <= len(written) && strings.EqualFold(word, written[:len(word)]) {
			word, written = written[:len(word)], written[len(word):]
		} else {
			written = ""
		}
		forms = append(forms, word)
	}
	return forms
}

func (sp *spelling) encode(w *flat.Writer) {
	sp.written.Encode(w)
	flat.Put(w, sp.cuts)
	sp.words.Encode(w)
}

func decodeSpelling(r *flat.Reader) *spelling {
	sp := &spelling{vocab.Decode(r), flat.Get[uint32](r), vocab.Decode(r)}
	r.Require(len(sp.cuts) == sp.written.Len() && sp.words.Len() > 0)
	return sp
}
