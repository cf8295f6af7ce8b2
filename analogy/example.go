package analogy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
)

// An example is a pair of sentences as symbols.
type example struct {
	ids            []uint32     // its own, or those that it was pieced together from
	tokens         []text.Token // of the source
	source, target []uint32
	trust          float64 // 1 for an example of the memory
}

func (e *example) sum() inverted.Sum { return sumOf(e.tokens) }

func sumOf(tokens []text.Token) (sum inverted.Sum) {
	for i := range tokens {
		sum += inverted.SumOf(tokens[i])
	}
	return sum
}

// example returns an example of the memory, or nil if it cannot serve.
func (s *search) example(id uint32) *example {
	if e, read := s.examples[id]; read || !s.usable(id) {
		return e
	}
	s.budget -= priceOfExample
	stored, err := s.View.Example(id)
	if err != nil {
		s.fail(err)
		return nil
	}
	var e *example
	source, target := s.Source.Split(stored.Source), s.Target.Split(stored.Target)
	if len(target.Tokens) > 0 && max(len(source.Tokens), len(target.Tokens)) <= 2*longestInput {
		e = &example{ids: []uint32{id}, tokens: source.Tokens, source: s.lexicon.source(source.Tokens), target: s.lexicon.target(s.Target, target), trust: 1}
	}
	s.examples[id] = e
	return e
}

func (s *search) usable(id uint32) bool {
	return !s.index.Removed(id) && (s.Exclude == nil || !s.Exclude.Contains(id))
}

// A lexicon gives symbols to the tokens that one search meets. Source words are taken
// without their case; target words and all literals are taken as written.
type lexicon struct {
	symbols map[text.Piece]uint32
	pieces  []text.Piece
}

func (l *lexicon) symbol(piece text.Piece) uint32 {
	symbol, known := l.symbols[piece]
	if !known {
		if l.symbols == nil {
			l.symbols = make(map[text.Piece]uint32, 128)
		}
		symbol = uint32(len(l.pieces))
		l.symbols[piece], l.pieces = symbol, append(l.pieces, piece)
	}
	return symbol
}

func (l *lexicon) source(tokens []text.Token) []uint32 {
	symbols := make([]uint32, len(tokens))
	for i := range tokens {
		piece := text.Piece{Text: tokens[i].Key}
		if tokens[i].Literal() {
			piece.Text = tokens[i].Text
		}
		symbols[i] = l.symbol(piece)
	}
	return symbols
}

func (l *lexicon) target(tokenizer *text.Tokenizer, sentence text.Sentence) []uint32 {
	symbols := make([]uint32, len(sentence.Tokens))
	for i := range symbols {
		piece, _ := tokenizer.Copy(sentence, i)
		symbols[i] = l.symbol(piece)
	}
	return symbols
}

func (l *lexicon) spell(symbols []uint32) []text.Piece {
	pieces := make([]text.Piece, len(symbols))
	for i, symbol := range symbols {
		pieces[i] = l.pieces[symbol]
	}
	return pieces
}

// characters spells symbols out, with a space wherever they are not glued.
func (l *lexicon) characters(symbols []uint32) (characters []uint32) {
	for i, symbol := range symbols {
		if i > 0 && !l.pieces[symbol].Left && !l.pieces[symbols[i-1]].Right {
			characters = append(characters, ' ')
		}
		characters = appendCharacters(characters, l.pieces[symbol].Text)
	}
	return characters
}

// A product is a translation of some sentence, with what speaks for it.
type product struct {
	target   []uint32
	count    int
	votes    float64
	heaviest float64  // of the votes
	examples []uint32 // behind that vote
}

// A tally holds distinct products in the order in which they came.
type tally []product

func (t *tally) add(p product) {
	i := slices.IndexFunc(*t, func(q product) bool { return slices.Equal(p.target, q.target) })
	if i < 0 {
		*t = append(*t, p)
		return
	}
	q := &(*t)[i]
	q.count, q.votes = q.count+p.count, q.votes+p.votes
	if p.heaviest > q.heaviest {
		q.heaviest, q.examples = p.heaviest, p.examples
	}
}

func (t *tally) merge(other tally) {
	for _, p := range other {
		t.add(p)
	}
}
