package document

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/format"
)

const (
	// maxDepth bounds the nesting of markup. Browsers stop at the same depth.
	maxDepth = 512
	// maxRun bounds a paragraph, in bytes: about 150,000 words.
	maxRun = 1 << 20
	// maxCuts bounds how often sentences are sought within a pair within a sentence, since
	// each time goes over all their text again.
	maxCuts = 8
)

type kind uint8

const (
	plain kind = iota
	opening
	closing
	lone
)

// A piece is a stretch of the source: text, or an inline code.
type piece struct {
	kind       kind
	start, end int
	text       string // what it reads as; for half of a pair, the name that both share
	moved      string // if not "", how a code is written in a translation
	partner    int    // the distance to the other half, in pieces
}

// A run gathers the adjacent pieces of a paragraph, and turns them into segments.
// Whatever a reader does not add ends the run, and so stays where it is.
type run struct {
	*spliced
	style   *style
	context string
	whole   bool // the text is not cut into sentences
	pieces  []piece
}

func (r *run) add(p piece) {
	if p.start >= p.end {
		return
	}
	if n := len(r.pieces); n > 0 && r.pieces[n-1].end != p.start {
		r.flush()
	}
	if r.pieces = append(r.pieces, p); p.end-r.pieces[0].start > maxRun {
		r.fail(r.pieces[0].start, "cut it into several", "a paragraph has more than %d MB", maxRun>>20)
		r.pieces = r.pieces[:0]
	}
}

// verbatim adds text that reads as it is written.
func (r *run) verbatim(start, end int) {
	r.add(piece{start: start, end: end, text: r.source[start:end]})
}

// words adds text in which any stretch of white space reads as one space.
func (r *run) words(start, end int) {
	const blanks = " \t\r\n\f"
	for i := start; i < end; {
		if strings.IndexByte(blanks, r.source[i]) < 0 {
			i++
			continue
		}
		after := end - len(strings.TrimLeft(r.source[i:end], blanks))
		if r.source[i:after] != " " || i == start {
			r.verbatim(start, i)
			r.space(i, after)
			start = after
		}
		i = after
	}
	r.verbatim(start, end)
}

// space adds white space. A line break in a script without spaces reads as nothing.
func (r *run) space(start, end int) {
	before, _ := utf8.DecodeLastRuneInString(r.source[:start])
	after, _ := utf8.DecodeRuneInString(r.source[end:])
	if before == ' ' || isWide(before) && isWide(after) && strings.ContainsAny(r.source[start:end], "\r\n") {
		r.add(piece{start: start, end: end})
	} else {
		r.add(piece{start: start, end: end, text: " "})
	}
}

// flush ends the run. A tag whose partner lies outside it must not move, and so cuts it.
func (r *run) flush() {
	pieces := r.pieces
	r.pieces = r.pieces[:0]
	var unclosed []int
	for i := range pieces {
		switch last := len(unclosed) - 1; {
		case pieces[i].kind == opening:
			unclosed = append(unclosed, i)
		case pieces[i].kind != closing:
		case last >= 0 && pieces[unclosed[last]].text == pieces[i].text:
			pieces[unclosed[last]].partner, pieces[i].partner = i-unclosed[last], unclosed[last]-i
			unclosed = unclosed[:last]
		default:
			unclosed = unclosed[:0]
		}
	}
	start := 0
	for i, p := range pieces {
		if (p.kind == opening || p.kind == closing) && p.partner == 0 {
			r.cut(pieces[start:i], 0)
			start = i + 1
		}
	}
	r.cut(pieces[start:], 0)
}

// cut adds the sentences of pieces whose pairs are all closed. It never cuts a pair.
func (r *run) cut(pieces []piece, depth int) {
	pieces = trim(pieces)
	if !slices.ContainsFunc(pieces, func(p piece) bool { return p.kind == plain && strings.ContainsFunc(p.text, unicode.IsLetter) }) {
		return
	}
	texts, codes := neutral(pieces)
	text := strings.Join(texts, "")
	if !r.whole && r.options.Sentences != nil && depth < maxCuts {
		if sentences := divide(pieces, texts, r.options.Sentences(text)); len(sentences) > 1 {
			for _, sentence := range sentences {
				r.cut(sentence, depth+1)
			}
			return
		}
	}
	// Text that spells a neutral tag could not be told from a code afterwards.
	ambiguous := len(format.NeutralTag.FindAllStringIndex(text, -1)) != len(codes)
	r.spans = append(r.spans, span{Segment{text, r.context, ambiguous}, pieces[0].start, pieces[len(pieces)-1].end, codes, r.style})
}

// trim takes off the white space at both ends, and the pairs that hold everything.
func trim(pieces []piece) []piece {
	for len(pieces) > 0 {
		n := len(pieces) - 1
		first, last := &pieces[0], &pieces[n]
		switch {
		case first.kind == plain && strings.TrimSpace(first.text) == "":
			pieces = pieces[1:]
		case last.kind == plain && strings.TrimSpace(last.text) == "":
			pieces = pieces[:n]
		case first.kind == opening && first.partner == n && last.moved == "":
			pieces = pieces[1:n]
		default:
			if first.divisible() {
				_, *first = first.split(len(first.text) - len(strings.TrimLeftFunc(first.text, unicode.IsSpace)))
			}
			if last.divisible() {
				*last, _ = last.split(len(strings.TrimRightFunc(last.text, unicode.IsSpace)))
			}
			return pieces
		}
	}
	return nil
}

// divisible reports whether a piece's offsets in the text are those in the source.
func (p piece) divisible() bool { return p.kind == plain && len(p.text) == p.end-p.start }

func (p piece) split(at int) (before, after piece) {
	return piece{start: p.start, end: p.start + at, text: p.text[:at]}, piece{start: p.start + at, end: p.end, text: p.text[at:]}
}

// neutral returns each piece as a segment has it, and the codes by their tags.
func neutral(pieces []piece) (texts []string, codes map[string]piece) {
	texts = make([]string, len(pieces))
	number := 0
	for i, p := range pieces {
		switch p.kind {
		case plain:
			texts[i] = p.text
			continue
		case opening:
			number++
			texts[i] = "<g" + strconv.Itoa(number) + ">"
		case closing:
			texts[i] = "</" + texts[i+p.partner][1:]
		case lone:
			number++
			texts[i] = "<x" + strconv.Itoa(number) + "/>"
		}
		if codes == nil {
			codes = map[string]piece{}
		}
		codes[texts[i]] = p
	}
	return texts, codes
}

// divide groups pieces by the sentences of their texts, as far as pairs allow.
func divide(pieces []piece, texts, sentences []string) [][]piece {
	if len(sentences) < 2 {
		return nil
	}
	var groups [][]piece
	var group []piece
	offset, depth := 0, 0 // where the piece starts in the text, and in how many pairs
	next, sentences := len(sentences[0]), sentences[1:]
	for i, p := range pieces {
		end := offset + len(texts[i])
		for ; len(sentences) > 0 && next < end; next, sentences = next+len(sentences[0]), sentences[1:] {
			if depth > 0 || next > offset && !p.divisible() {
				continue
			}
			if next > offset {
				var before piece
				before, p = p.split(next - offset)
				group, offset = append(group, before), next
			}
			if len(group) > 0 {
				groups, group = append(groups, group), nil
			}
		}
		switch group, offset = append(group, p), end; p.kind {
		case opening:
			depth++
		case closing:
			depth--
		}
	}
	return append(groups, group)
}
