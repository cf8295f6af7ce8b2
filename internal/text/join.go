package text

import "strings"

// A Piece is one token of a translation, as it is to be printed.
type Piece struct {
	Text        string
	Left, Right bool // glued to the piece before, and to the piece after
}

// gentleRounds is how often Join parts fused literals one space at a time, before it
// parts them at every joint. Real text needs one round; the limit keeps Join linear.
const gentleRounds = 3

// Join writes out the translation of source, and returns the bytes of each piece in
// it. Pieces are parted by one space, unless they are glued or belong to a script
// without spaces; glue that would change a literal is ignored. The translation gets
// the white space at the source's edges, and a menu key if the source has one.
func (t *Tokenizer) Join(pieces []Piece, source Sentence) (text string, spans [][2]int) {
	glued := make([]bool, len(pieces)) // to the last piece before it that is not empty
	anyGlued := false
	previous := -1
	for i, piece := range pieces {
		if piece.Text == "" {
			continue
		}
		if previous >= 0 && !t.tokenized {
			glued[i] = pieces[previous].Right || piece.Left || t.runTogether(pieces[previous].Text, piece.Text)
			anyGlued = anyGlued || glued[i]
		}
		previous = i
	}
	spans = make([][2]int, len(pieces))
	text = write(pieces, glued, spans)
	for round := 0; anyGlued && round <= gentleRounds && t.partLiterals(text, spans, glued, round == gentleRounds); round++ {
		text = write(pieces, glued, spans)
	}
	if t.tokenized {
		return text, spans
	}
	if source.menu.present() && text != "" {
		text = t.addMenuKey(text, spans, source.menu)
	}
	leading, trailing := source.Edges()
	for i := range spans {
		spans[i][0] += len(leading)
		spans[i][1] += len(leading)
	}
	return leading + text + trailing, spans
}

func write(pieces []Piece, glued []bool, spans [][2]int) string {
	size := 0
	for _, piece := range pieces {
		size += len(piece.Text) + 1
	}
	var b strings.Builder
	b.Grow(size)
	for i, piece := range pieces {
		if b.Len() > 0 && !glued[i] && piece.Text != "" {
			b.WriteByte(' ')
		}
		spans[i] = [2]int{b.Len(), b.Len() + len(piece.Text)}
		b.WriteString(piece.Text)
	}
	return b.String()
}

// partLiterals reads text back and clears the glue wherever it made a literal part
// of a longer token, or made a directive of plain text. It parts only the last joint
// in such a token, so that 1,2 becomes "1, 2", or with all set every joint. It
// reports whether it changed anything.
func (t *Tokenizer) partLiterals(text string, spans [][2]int, glued []bool, all bool) (changed bool) {
	part := func(i int) {
		changed = changed || glued[i]
		glued[i] = false
	}
	// Japanese words have no bearing on literals, so spare the dictionary.
	reader := Tokenizer{elides: t.elides, turkic: t.turkic}
	first := 0
	for _, token := range reader.scan(nil, text) {
		for spans[first][1] <= token.Start {
			first++
		}
		last := first
		for spans[last][1] < token.End && last+1 < len(spans) {
			last++
		}
		if last == first {
			// A flag or a path is one only at the start of a word.
			piece := text[spans[first][0]:spans[first][1]]
			if glued[first] && token.Start == spans[first][0] && token.Text != piece && token.Kind == Punctuation {
				if class := t.literalClass(piece); class == classFlag || class == classAddress {
					part(first)
				}
			}
			continue
		}
		harmful := token.Kind == Placeholder && oneOf(token.Text[0], `%$\`)
		for i := first; i <= last && !harmful; i++ {
			harmful = t.literalClass(text[spans[i][0]:spans[i][1]]) != ""
		}
		for i := last; harmful && i > first && (all || i == last); i-- {
			part(i)
		}
	}
	return changed
}
