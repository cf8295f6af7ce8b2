package conllu

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

const (
	columns = 10
	blank   = "_"
)

// Read yields the sentences of a file, or of standard input for "-". It stops at the first
// fault, with a *format.Error.
func Read(path string, o format.Options) iter.Seq2[Sentence, error] {
	name := path
	if path == "-" {
		name = "standard input"
	}
	return sentences(format.Lines(path, o), name)
}

// ReadFrom is [Read] for a reader, which errors call by the given name.
func ReadFrom(r io.Reader, name string, o format.Options) iter.Seq2[Sentence, error] {
	return sentences(format.LinesFrom(r, name, o), name)
}

func sentences(lines iter.Seq2[string, error], name string) iter.Seq2[Sentence, error] {
	return func(yield func(Sentence, error) bool) {
		p := parser{name: name}
		finish := func() bool {
			if p.sentence.Line == 0 {
				return true
			}
			s, err := p.finish()
			return yield(s, err) && err == nil
		}
		for line, err := range lines {
			if p.line++; err == nil && strings.TrimSpace(line) == "" {
				if !finish() {
					return
				}
				continue
			}
			if err == nil {
				err = p.fault(p.line, p.add(line))
			}
			if err != nil {
				yield(Sentence{}, err)
				return
			}
		}
		finish()
	}
}

// A parser gathers the lines of one sentence after another.
type parser struct {
	name     string
	line     int
	sentence Sentence
	// The highest word that the sentence refers to so far, and on which line.
	reach, reachLine int
	empties          int // since the last word
}

func (p *parser) fault(line int, cause error) error {
	if cause == nil {
		return nil
	}
	return &format.Error{File: p.name, Line: line, Cause: cause, Remedy: "write CoNLL-U: ten columns with tabs between, words numbered from 1, and a blank line after each sentence"}
}

func (p *parser) finish() (Sentence, error) {
	s, reach := p.sentence, p.reach
	p.sentence, p.reach, p.empties = Sentence{}, 0, 0
	switch {
	case len(s.Words) == 0:
		return Sentence{}, p.fault(s.Line, errors.New("the sentence has no words"))
	case reach > len(s.Words):
		return Sentence{}, p.fault(p.reachLine, fmt.Errorf("it refers to word %d, but the sentence ends with word %d", reach, len(s.Words)))
	}
	return s, nil
}

func (p *parser) refer(word int) {
	if word > p.reach {
		p.reach, p.reachLine = word, p.line
	}
}

func (p *parser) add(line string) error {
	s := &p.sentence
	if s.Line == 0 {
		s.Line = p.line
	}
	if comment, ok := strings.CutPrefix(line, "#"); ok {
		if len(s.Words)+len(s.Multiwords)+len(s.EmptyNodes) > 0 {
			return errors.New("a comment stands inside a sentence")
		}
		s.Comments = append(s.Comments, comment)
		return nil
	}
	id, word, err := parseLine(line)
	if err != nil {
		return err
	}
	p.refer(word.Head)
	next := len(s.Words) + 1
	if id == strconv.Itoa(next) {
		s.Words, p.empties = append(s.Words, word), 0
		return nil
	}
	if id == fmt.Sprintf("%d.%d", next-1, p.empties+1) {
		s.EmptyNodes, p.empties = append(s.EmptyNodes, EmptyNode{next - 1, word}), p.empties+1
		return nil
	}
	end, isRange := strings.CutPrefix(id, strconv.Itoa(next)+"-")
	last, ok := number(end)
	if n := len(s.Multiwords); !isRange || !ok || last <= next || n > 0 && s.Multiwords[n-1].Last >= next {
		return fmt.Errorf("the id %.20q is out of place: word %d is next", id, next)
	}
	p.refer(last)
	s.Multiwords = append(s.Multiwords, Multiword{next, last, word})
	return nil
}

func parseLine(line string) (id string, w Word, err error) {
	if found := strings.Count(line, "\t") + 1; found != columns {
		return "", w, fmt.Errorf("the number of columns is %d, not %d", found, columns)
	}
	c := strings.Split(line, "\t")
	for i := range c {
		if c[i] == "" {
			return "", w, fmt.Errorf("column %d is empty, and should have %s if it has no value", i+1, blank)
		}
	}
	value := func(column int) string {
		if c[column] == blank {
			return ""
		}
		return c[column]
	}
	w = Word{Form: c[1], Lemma: c[2], UPOS: value(3), XPOS: value(4), Features: value(5), Head: NoHead, Relation: value(7), Enhanced: value(8), Misc: value(9)}
	if head := value(6); head != "" {
		var ok bool
		if w.Head, ok = number(head); !ok {
			return "", w, fmt.Errorf("the head %.20q is not the number of a word", head)
		}
	}
	return c[0], w, nil
}

func number(text string) (int, bool) {
	n, err := strconv.ParseUint(text, 10, 31)
	return int(n), err == nil
}
