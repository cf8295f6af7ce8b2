package model

import (
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
)

// A Stretch is some bytes of a translation, with the step that wrote them and the bytes of the
// input that they translate, if any.
type Stretch struct {
	Step                   int
	Start, End             int
	SourceStart, SourceEnd int
}

// Render writes a derivation as natural text. Each step with words gives one stretch, or several
// if pre-ordering has brought its source words together from different places.
func (m *Model) Render(in *Input, steps []*decoder.Option) (translation string, stretches []Stretch) {
	r := renderer{Model: m, in: in, words: []uint32{bitext.Boundary}}
	for _, step := range steps {
		r.words = append(r.words, step.Words()...)
	}
	r.words = append(r.words, bitext.Boundary)
	r.capital, r.allCapitals = r.capitalAt(0), inCapitals(in.Text)
	stretches = make([]Stretch, 0, len(steps)) // of pieces, at first
	for n, step := range steps {
		r.required = m.requiredSpellings(in, step)
		for i := range step.Words() {
			if r.word++; step.Tag != phrasal.Supplied || i == 0 {
				r.write(step, i)
				stretches = r.extend(stretches, n, step)
			}
		}
	}
	tagged, places := withElements(r.pieces, in.elements, r.from)
	translation, spans := m.Target.Join(tagged, in.Text)
	for i := range stretches {
		s := &stretches[i]
		s.Start, s.End = spans[places[s.Start]][0], spans[places[s.End-1]][1]
	}
	return translation, stretches
}

// extend adds the last piece written, which is from the n-th step, to the stretches.
func (r *renderer) extend(stretches []Stretch, n int, step *decoder.Option) []Stretch {
	s := Stretch{Step: n, Start: len(r.pieces) - 1, End: len(r.pieces)}
	switch {
	case step.End <= step.Start:
	case r.in.written == nil || step.Tag == phrasal.Supplied:
		s.SourceStart, s.SourceEnd = r.in.Bytes(int(step.Start), int(step.End))
	default:
		s.SourceStart, s.SourceEnd = r.in.runAround(r.from[s.Start], r.in.Tokens[step.Start:step.End])
	}
	if last := len(stretches) - 1; last >= 0 && stretches[last].Step == n && stretches[last].SourceStart == s.SourceStart {
		stretches[last].End = s.End
		return stretches
	}
	return append(stretches, s)
}

// runAround returns the bytes of a token and of those among some others that adjoin it.
func (in *Input) runAround(token int, others []int) (from, to int) {
	first, last := token, token
	for slices.Contains(others, first-1) {
		first--
	}
	for slices.Contains(others, last+1) {
		last++
	}
	return in.Text.Tokens[first].Start, in.Text.Tokens[last].End
}

type renderer struct {
	*Model
	in          *Input
	words       []uint32
	word        int // the place in words of the one being written
	pieces      []text.Piece
	from        []int                     // per piece, its source token or -1
	required    [decoder.MaxPhrase]string // for the step being written
	quotes      []text.Piece              // those that are open
	ballot      ballot
	capital     bool // the next word begins a sentence that has a capital
	allCapitals bool
}

// write adds the i-th word of a step.
func (r *renderer) write(step *decoder.Option, i int) {
	from := step.Source(i)
	var piece text.Piece
	switch step.Tag {
	case phrasal.Supplied:
		piece.Text = r.in.given[step.Start][step.Choice]
	case phrasal.Copied:
		piece, _ = r.Target.Copy(r.in.Text, r.in.Tokens[from])
		if token := r.in.Text.Tokens[r.in.Tokens[from]]; token.Literal() {
			piece.Text = r.Target.Literal(token)
		} else if r.in.Sentence.Words[from].Parts != int(step.End-step.Start) {
			piece = text.Piece{Text: r.in.keys[from]} // one part of a compound
		} else if name, ok := r.Transliterate(token.Text); ok {
			piece = text.Piece{Text: name}
		}
	default:
		if piece = r.spell(step.Target[i], from); r.required[i] != "" {
			piece.Text = r.required[i]
		}
	}

	if from >= 0 {
		piece = r.matchQuote(piece, from)
	}

	switch {
	case from >= 0 && r.in.Sentence.Words[from].Literal:
		r.capital = r.capital && piece.Text[0] == '<' // a tag is no beginning
	case isWord(piece.Text):
		// A word such as iPhone, or one that is copied, is a name and stays as it is.
		first, _, _ := strings.Cut(piece.Text, " ")
		if r.capital && text.ShapeOf(first) == text.Lower && step.Tag != phrasal.Copied && !r.in.repeatsInput(from, piece.Text) &&
			(from < 0 || first != r.in.Text.Tokens[r.in.Tokens[from]].Text) {
			piece.Text = r.Target.Recase(piece.Text, text.Title)
		}
		r.capital = false
	case piece.Text == ",":
		r.capital = false
	case from >= 0 && endsSentence(piece.Text):
		r.capital = r.capitalAt(r.in.Tokens[from] + 1)
	}
	if from < 0 && step.End > step.Start {
		from = int(step.Start) // a word with no link goes with its phrase
	}
	if from >= 0 {
		from = r.in.Tokens[from]
	}
	r.pieces, r.from = append(r.pieces, piece), append(r.from, from)
}

// spell returns a target word that translates the source word at from, or none at -1.
func (r *renderer) spell(word uint32, from int) (piece text.Piece) {
	key := r.suffixes.Target.Word(word)
	piece.Text, piece.Left, piece.Right = text.SplitKey(key)
	var source text.Token
	if from >= 0 {
		source = r.in.Text.Tokens[r.in.Tokens[from]]
	}
	switch {
	case source.Literal():
		piece.Text = r.Target.Literal(source)
	case source.Key == key && isName(r.in.Text, r.in.Tokens[from]):
		piece.Text = source.Text
	case !isWord(piece.Text):
		if source.Text == piece.Text && !strings.ContainsAny(piece.Text, languageBound) {
			piece, _ = r.Target.Copy(r.in.Text, r.in.Tokens[from])
		}
	case r.allCapitals || from >= 0 && r.shouts(&r.ballot, r.in, from):
		piece.Text = r.Target.Recase(piece.Text, text.Upper)
	default:
		piece.Text = r.withCapitals(piece.Text, r.capitals(&r.ballot, r.words, r.word))
	}
	return piece
}

// languageBound has the marks whose spacing differs between languages. Any other
// symbol keeps the spacing that it has in the source.
const languageBound = `.,;:!?…%-–—'"‘’‚“”„«»‹›()€$£°。、`

// isName reports whether a token that is the same in both languages keeps its capitals
// as they are: it has some past its first letter, or it is quoted on its own.
func isName(s text.Sentence, i int) bool {
	quote := func(i int) bool {
		return i >= 0 && i < len(s.Tokens) && strings.ContainsAny(s.Tokens[i].Key, `'"`+"`") && len(s.Tokens[i].Key) == 1
	}
	return text.ShapeOf(s.Tokens[i].Text) > text.Title || quote(i-1) && quote(i+1) && !s.Tokens[i].Space
}

// capitalAt reports whether the translation of the source from a token on begins with
// a capital: if the source does, or where the source does not show it, by habit.
func (r *renderer) capitalAt(token int) bool {
	tokens := r.in.Text.Tokens
	first := slices.IndexFunc(tokens[token:], func(t text.Token) bool { return t.Kind == text.Word })
	switch {
	case first < 0:
		return false
	case !r.in.Text.Initial(token + first):
		return token == 0 && r.Settings.CapitalStarts && !isLower(tokens[first].Text)
	}
	return !isLower(tokens[token+first].Text) && (r.Settings.CapitalStarts || tokens[token+first].Text != tokens[token+first].Key)
}

// inCapitals reports whether a sentence of several words has only capitals.
func inCapitals(s text.Sentence) bool {
	const fewest = 3
	upper := 0
	for _, token := range s.Tokens {
		switch shape := text.ShapeOf(token.Text); {
		case token.Kind != text.Word || shape == text.Upper && token.Text == token.Key: // a gloss is always in capitals
		case shape == text.Upper:
			upper++
		case isLower(token.Text) || capitalsOf(token.Text) == 1 && len(token.Text) > 1:
			return false
		}
	}
	return upper >= fewest
}

func isWord(token string) bool { return strings.ContainsFunc(token, unicode.IsLetter) }

func endsSentence(token string) bool { return strings.ContainsAny(token, ".!?:") }
