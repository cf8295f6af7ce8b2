// Package conllu reads and writes CoNLL-U, the format of the Universal Dependencies
// treebanks: a line of ten columns for each word, and a blank line after each sentence.
//
// A sentence keeps its words apart from its multiword tokens and empty nodes, so that
// word n is Words[n-1]. What is read and written again is the same text. Heads are checked
// to lie in the sentence, but not to form a tree, since a file may be only partly parsed.
package conllu

// A Sentence is one block of lines.
type Sentence struct {
	Comments   []string // without their "#", but with the space after it
	Words      []Word
	Multiwords []Multiword // in order
	EmptyNodes []EmptyNode // in order
	Line       int         // where it begins in its file
}

// NoHead is the Head of a word that has not been parsed. The root's is 0.
const NoHead = -1

// A Word is the columns after the id. An underscore is read as "", but in Form and Lemma,
// where it may be the text itself; "" is written as an underscore everywhere.
type Word struct {
	Form, Lemma string
	UPOS, XPOS  string
	Features    string
	Head        int
	Relation    string
	Enhanced    string
	Misc        string
}

// A Multiword is one written token that stands for the words First to Last, counted
// from 1, as "zum" does for "zu dem".
type Multiword struct {
	First, Last int
	Word
}

// An EmptyNode is a word that is understood but not written. It follows word After, or
// begins the sentence at 0.
type EmptyNode struct {
	After int
	Word
}
