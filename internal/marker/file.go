package marker

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

const lineRemedy = `write a class and its words, as in "DET: the a an", or "ADP closes: için gibi" for words that end a chunk`

// Read takes the marker words from a file. A line names a class and some of its words, as in
// "DET: the a an"; "ADP closes: için gibi" makes a class that ends its chunk. A line that begins
// with # is a comment. Case is ignored, and so are words that the vocabulary lacks.
func Read(path string, words Vocabulary) (*Set, error) {
	return parse(format.Lines(path, format.Options{}), path, words)
}

// A listing is the classes and words of a file.
type listing struct {
	names   []string // of the classes from First on
	roles   []role
	classes map[string]Class
}

func parse(lines iter.Seq2[string, error], path string, words Vocabulary) (*Set, error) {
	l, number := listing{classes: map[string]Class{}}, 0
	for line, err := range lines {
		if err != nil {
			return nil, err
		}
		number++
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if remedy, err := l.add(line); err != nil {
			return nil, &format.Error{File: path, Line: number, Cause: err, Remedy: remedy}
		}
	}
	if len(l.classes) == 0 {
		return nil, &format.Error{File: path, Cause: errors.New("there are no marker words"), Remedy: lineRemedy}
	}
	s := newSet(words)
	s.roles = append(s.roles, l.roles...)
	for id := range s.classes {
		bare, _, _ := text.SplitKey(words.Word(uint32(id)))
		if class, listed := l.classes[fold(bare)]; listed {
			s.classes[id] = class
		}
	}
	return s, nil
}

func (l *listing) add(line string) (remedy string, err error) {
	heading, members, _ := strings.Cut(line, ":")
	fields := strings.Fields(strings.ToUpper(heading))
	closes := len(fields) == 2 && fields[1] == "CLOSES"
	if len(fields) != 1 && !closes || members == "" {
		return lineRemedy, errors.New("this is not a class with its words")
	}
	name := fields[0]
	index := slices.Index(l.names, name)
	if index < 0 {
		index, l.names, l.roles = len(l.names), append(l.names, name), append(l.roles, role{kindOf(name), closes})
	}
	if index+int(First) > math.MaxUint8 {
		return "put words that can stand for one another in one class", fmt.Errorf("there are more than %d classes", index)
	}
	if l.roles[index].closes != closes {
		return "give the two classes different names", fmt.Errorf("%s both opens and closes a chunk", name)
	}
	class := First + Class(index)
	for word := range strings.FieldsSeq(members) {
		if other, listed := l.classes[fold(word)]; listed && other != class {
			return "keep it in the class where it is commoner", fmt.Errorf("%q is already in %s", word, l.names[other-First])
		}
		l.classes[fold(word)] = class
	}
	return "", nil
}

// fold makes one of the two apostrophes too. A source key has the plain one, a target key the one
// that was written, and the file may have either.
func fold(word string) string {
	return strings.ReplaceAll(strings.ToLower(norm.NFC.String(word)), "’", "'")
}

func kindOf(class string) syntax.ChunkKind {
	switch class {
	case "PREP", "POSTP", "ADP":
		return syntax.Prepositional
	case "AUX":
		return syntax.Verb
	}
	return syntax.Noun
}
