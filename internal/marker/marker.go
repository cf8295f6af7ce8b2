// Package marker cuts sentences into chunks at closed-class words, and needs no parser.
//
// By the marker hypothesis (Green, 1979; Morrissey and Way, 2005), a language flags its phrases
// with a small set of words: "each layer has | a layer number". The paper lists them by hand, in
// seven classes. Here they are read from a file by [Read], or found in a text by [Learn]. Unlike the
// paper's, a class may close its chunk, as postpositions do. Chunking takes linear time.
package marker

import (
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

// A Class is a kind of marker word, such as the determiners. The classes of marker words are
// numbered from First.
type Class uint8

// The classes that are not of marker words, and the first that is.
const (
	Open Class = iota
	Punctuation
	First
)

// A Set gives the class of each word of a vocabulary. Words beyond it are Open.
type Set struct {
	classes []Class // by word
	roles   []role  // by class
}

// A role is what a class does to its chunk.
type role struct {
	kind   syntax.ChunkKind
	closes bool
}

// A Vocabulary spells the words of a text, which are numbered from 0.
type Vocabulary interface {
	Len() int
	Word(id uint32) string
}

// newSet returns a set that knows only the punctuation.
func newSet(words Vocabulary) *Set {
	s := &Set{classes: make([]Class, words.Len()), roles: make([]role, First)}
	for id := range s.classes {
		key := words.Word(uint32(id))
		bare, _, _ := text.SplitKey(key)
		if bare != "" && !text.IsLiteralKey(key) && strings.TrimFunc(bare, endsChunk) == "" {
			s.classes[id] = Punctuation
		}
	}
	return s
}

// endsChunk leaves out the marks that stand inside words.
func endsChunk(r rune) bool { return unicode.IsPunct(r) && !strings.ContainsRune("-'’_", r) }

// Class returns the class of a word.
func (s *Set) Class(word uint32) Class {
	if uint64(word) >= uint64(len(s.classes)) {
		return Open
	}
	return s.classes[word]
}

// Closes reports whether the words of a class end their chunk. Most begin it.
func (s *Set) Closes(c Class) bool { return s.roles[c].closes }

// Chunks cuts a sentence. A run of punctuation is a chunk of the kind Other. Between two such runs,
// every chunk has an open word if there is any, and its Head is the last of them. Its Kind is Noun,
// unless a file named the class of its marker as that of prepositions or of auxiliaries.
func (s *Set) Chunks(words []uint32) []syntax.Chunk {
	var chunks []syntax.Chunk
	for start, end := 0, 0; start < len(words); start = end {
		punctuation := s.Class(words[start]) == Punctuation
		for end < len(words) && (s.Class(words[end]) == Punctuation) == punctuation {
			end++
		}
		if punctuation {
			chunks = append(chunks, syntax.Chunk{Kind: syntax.Other, Start: start, End: end, Head: start})
		} else {
			chunks = s.appendChunks(chunks, words[:end], start)
		}
	}
	return chunks
}

// appendChunks cuts words[start:], which hold no punctuation. Where markers stand between two open
// words, those that close go to the first, until one opens.
func (s *Set) appendChunks(chunks []syntax.Chunk, words []uint32, start int) []syntax.Chunk {
	head := -1
	for i := start; i < len(words); i++ {
		if s.Class(words[i]) != Open {
			continue
		}
		if head >= 0 && head+1 < i {
			end := head + 1
			for s.Closes(s.Class(words[end])) {
				end++
			}
			chunks, start = append(chunks, s.chunk(words, start, end, head)), end
		}
		head = i
	}
	if head < 0 {
		head = len(words) - 1
	}
	return append(chunks, s.chunk(words, start, len(words), head))
}

func (s *Set) chunk(words []uint32, start, end, head int) syntax.Chunk {
	kind := s.roles[s.Class(words[start])].kind
	if last := s.roles[s.Class(words[end-1])]; last.closes && kind == syntax.Noun {
		kind = last.kind
	}
	return syntax.Chunk{Kind: kind, Start: start, End: end, Head: head}
}

// Encode writes the set.
func (s *Set) Encode(w *flat.Writer) {
	flat.Put(w, s.classes)
	flat.Put(w, s.roles)
}

// Decode reads what Encode wrote, without copying. The caller checks r.Err.
func Decode(r *flat.Reader) *Set {
	s := &Set{classes: flat.Get[Class](r), roles: flat.Get[role](r)}
	highest := Punctuation
	for _, c := range s.classes {
		highest = max(highest, c)
	}
	r.Require(int(highest) < len(s.roles))
	return s
}
