package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// longestLabel is the most bytes in a text that can have a menu key.
	longestLabel = 200
	// A mark inside a lower-case word is a menu key, not snake_case, only in a label of
	// at most shortLabel words, and with at most shortPart letters on one of its sides.
	shortLabel = 6
	shortPart  = 3
)

// A span is a range of bytes.
type span struct{ start, end int }

// A menuKey is the letter by which a menu item is chosen from the keyboard.
type menuKey struct {
	mark      byte // _, &, ~ or |; 0 if there is none
	bracketed bool // written (_F), after the label
	letter    rune
	word      string // the word in which an inline mark stood
	offset    int    // and where
}

func (m menuKey) present() bool { return m.mark != 0 }
func (m menuKey) inline() bool  { return m.present() && m.mark != '|' && !m.bracketed }

// findMenuKey returns the menu key of a text, if it has exactly one, and the bytes
// that spell it.
func findMenuKey(text string) (key menuKey, cut span) {
	if len(text) > longestLabel {
		return menuKey{}, span{}
	}
	for i := range len(text) {
		if c := text[i]; c != '_' && c != '&' && c != '~' && c != '|' {
			continue
		}
		if k, c := menuKeyAt(text, i); k.present() {
			if key.present() {
				return menuKey{}, span{}
			}
			key, cut = k, c
		}
	}
	return key, cut
}

func menuKeyAt(text string, i int) (menuKey, span) {
	letter, size := utf8.DecodeRuneInString(text[i+1:])
	key, end := menuKey{mark: text[i], letter: letter}, i+1+size
	switch {
	case !isWordRune(letter) || letter == '_':
	case key.mark == '|':
		if i > 0 && strings.TrimSpace(text[end:]) == "" && strings.Count(text, "|") == 1 && text[i-1] != ' ' &&
			(len(text) > len("a|b") && (unicode.IsUpper(letter) || unicode.IsUpper(firstRune(text)))) {
			return key, span{i, end}
		}
	case at(text, i-1) == '(' && at(text, end) == ')' && i > 1 && !unicode.IsLower(letter):
		key.bracketed = true
		return key, span{len(strings.TrimRight(text[:i-1], " ")), end + 1}
	case isInlineMark(text, i, letter):
		return key, span{i, i + 1}
	}
	return menuKey{}, span{}
}

// isInlineMark tells _File and Fi_le from snake_case, AT&T, &amp; and ~user/notes.
func isInlineMark(text string, i int, letter rune) bool {
	mark := text[i]
	start := len(strings.TrimRightFunc(text[:i], func(r rune) bool { return isWordRune(r) || isExtender(r) }))
	end := wordEnd(text, i+1)
	left, right := text[start:i], text[i+1:end]
	// What is glued to the word shows whether it is part of some code.
	before := text[strings.LastIndexByte(text[:start], ' ')+1 : start]
	quoted := isQuote(lastRune(before)) && (mark == '_' || unicode.IsLower(letter))
	switch next := at(text, end); {
	case mark == '_' && strings.Count(text, "_") > 1, mark == '&' && next == ';':
		return false
	case quoted, strings.ContainsAny(before, `%${\=@?`) && !strings.HasSuffix(before, ">"), strings.HasSuffix(before, "<"):
		return false
	case at(before, 0) == '-', at(before, 0) == '/', strings.Contains(before, "://"), strings.HasSuffix(before, "."):
		return false
	case oneOf(next, "=@~"), next == '(' && !isLetter(at(text, end+1)), next == '.' && isAlnum(at(text, end+1)):
		return false
	case mark == '~' && (unicode.IsDigit(letter) || next == '/' && unicode.IsLower(letter)):
		return false
	case left == "":
		return len(right) < 3 || ShapeOf(right) != Upper || mark != '_' || isShortLabel(text)
	case unicode.IsDigit(letter) || unicode.IsDigit(lastRune(left)):
		return false
	case unicode.IsUpper(letter): // LaTe&X, but not R&D, LC_ALL or Barnes&Noble
		return mark == '~' || mark == '&' && len(right) == 1 && unicode.IsLower(lastRune(left))
	case mark != '_':
		return true
	case unicode.IsUpper(firstRune(left)):
		return ShapeOf(left+right) == Title || isShortLabel(text)
	}
	ascii := skip(text, start, isName) == end
	return !ascii || isShortLabel(text) && min(len(left), len(right)) <= shortPart
}

// isShortLabel reports whether a text looks like a caption rather than a message.
func isShortLabel(text string) bool {
	sentence := strings.HasSuffix(text, ".") && !strings.HasSuffix(text, "...")
	return unicode.IsUpper(firstRune(strings.TrimLeft(text, "_ "))) && !sentence &&
		strings.Count(text, " ") < shortLabel && !strings.ContainsAny(text, "%=")
}

// MatchMenuKey returns a translation with a menu key of its source's kind, or with none
// if the source has none. Only a mark that starts a word is sure enough to be a key, and
// whatever is in doubt stays as it is.
func (t *Tokenizer) MatchMenuKey(translation, source string) string {
	sure := func(text string) (menuKey, span) {
		key, cut := findMenuKey(text)
		if !key.inline() || cut.start > 0 && text[cut.start-1] != ' ' {
			return menuKey{}, span{}
		}
		return key, cut
	}
	if have, cut := sure(translation); have.present() && strings.IndexByte(source, have.mark) < 0 {
		translation = translation[:cut.start] + translation[cut.end:]
	}
	wanted, _ := sure(source)
	if have, _ := findMenuKey(translation); !wanted.present() || have.present() || strings.IndexByte(translation, wanted.mark) >= 0 {
		return translation
	}
	var spans [][2]int
	for _, token := range t.Split(translation).Tokens {
		spans = append(spans, [2]int{token.Start, token.End})
	}
	return t.addMenuKey(translation, spans, wanted)
}

// addMenuKey gives a translation the source's kind of menu key, and moves spans to match.
func (t *Tokenizer) addMenuKey(text string, spans [][2]int, key menuKey) string {
	position := t.menuPosition(text, spans, key)
	mark := string(rune(key.mark))
	inline := false
	switch {
	case key.mark == '|':
		if position >= 0 {
			key.letter = firstRune(text[position:])
		}
		return text + mark + string(key.letter)
	case position >= 0 && !t.unspaced:
		inline = true
	default: // no letter of the label is on the keyboard
		position = len(strings.TrimRight(text, ".…:： "))
		for _, s := range spans {
			if s[0] < position && position < s[1] {
				position = s[1]
			}
		}
		mark = "(" + mark + string(unicode.ToUpper(key.letter)) + ")"
	}
	for i := range spans {
		s := &spans[i]
		moves := s[0] > position || s[0] == position && !inline
		if moves {
			s[0] += len(mark)
		}
		if moves || s[1] > position {
			s[1] += len(mark)
		}
	}
	return text[:position] + mark + text[position:]
}

// menuPosition chooses the letter to mark, or returns -1 if there is none. In order
// of preference: the same place in the same word, the source's letter at the start of
// a word, that letter anywhere, the first letter without an accent, which is on every
// keyboard, and the first letter.
func (t *Tokenizer) menuPosition(text string, spans [][2]int, key menuKey) int {
	const accented, first, anywhere, initial = 1, 2, 3, 4
	best, bestRank := -1, 0
	for _, s := range spans {
		word := text[s[0]:s[1]]
		if key.inline() && word == key.word {
			return s[0] + key.offset
		}
		if t.literalClass(word) != "" {
			continue
		}
		for i, r := range word {
			if !unicode.IsLetter(r) || isUnspaced(r) {
				continue
			}
			rank := first
			if r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) {
				rank = accented
			}
			if unicode.ToLower(r) == unicode.ToLower(key.letter) {
				rank = anywhere
				if i == 0 {
					rank = initial
				}
			}
			if rank > bestRank {
				best, bestRank = s[0]+i, rank
			}
		}
	}
	return best
}
