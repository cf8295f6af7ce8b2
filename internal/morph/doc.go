// Package morph relates words by their spelling. It learns from text alone, and knows no
// language by name.
//
// A [Splitter] splits compounds by the methods of Koehn (2003, section 4.1), into at most
// four parts. A [Segmenter] finds stems and suffixes by signatures and minimum description
// length (Goldsmith 2001; Klasinas 2005, chapter 3), in time about linear in the number of
// distinct words; it takes no account of how often each occurs. [Relative] finds a known
// form of an unknown word.
package morph
