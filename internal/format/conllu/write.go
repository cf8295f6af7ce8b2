package conllu

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Write writes a sentence and the blank line after it. A line break, or a tab in a column,
// becomes a space, since the format has no way to escape one.
func Write(w io.Writer, s *Sentence) error {
	var text []byte
	for _, comment := range s.Comments {
		text = fmt.Appendf(text, "#%s\n", without(comment, "\r\n"))
	}
	multiwords, empties := s.Multiwords, s.EmptyNodes
	for done := 0; done <= len(s.Words); done++ {
		for n := 1; len(empties) > 0 && empties[0].After == done; n, empties = n+1, empties[1:] {
			text = empties[0].appendColumns(fmt.Appendf(text, "%d.%d", done, n))
		}
		if len(multiwords) > 0 && multiwords[0].First == done+1 {
			text = multiwords[0].appendColumns(fmt.Appendf(text, "%d-%d", done+1, multiwords[0].Last))
			multiwords = multiwords[1:]
		}
		if done < len(s.Words) {
			text = s.Words[done].appendColumns(strconv.AppendInt(text, int64(done+1), 10))
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

func (w *Word) appendColumns(line []byte) []byte {
	head := ""
	if w.Head != NoHead {
		head = strconv.Itoa(w.Head)
	}
	for _, value := range [...]string{w.Form, w.Lemma, w.UPOS, w.XPOS, w.Features, head, w.Relation, w.Enhanced, w.Misc} {
		line = append(append(line, '\t'), cmp.Or(without(value, "\t\r\n"), blank)...)
	}
	return append(line, '\n')
}

// without replaces some characters by spaces.
func without(text, characters string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(characters, r) {
			return ' '
		}
		return r
	}, text)
}
