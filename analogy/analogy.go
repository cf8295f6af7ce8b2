// Package analogy solves proportional analogies between strings, and translates with
// them (Lepage and Denoual 2005).
//
// A : B :: C : D says that A is to B as C is to D: "wolf" is to "wolves" as "leaf" is to
// "leaves". [Solve] finds D and [Holds] tests it, character by character and with no
// knowledge of any language.
//
// To translate D, a [Translator] finds examples A, B and C whose sources form an analogy
// with it, and solves the same equation among their targets. Where C is no example, it
// is translated in the same way first. The paper tries pairs of examples until time
// runs out. Here C is a near example or lies between one and D, the pairs that differ as
// C and D do come from the index by their sums of characters, and work is bounded by a
// count. The target equation is solved in words, which is faster and invents none, and
// in characters only on request.
package analogy

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/analogy/internal/equation"
)

const (
	// MaxLength is the most characters in a term. Solving takes time and memory in
	// proportion to the product of three lengths, which this holds to 16 MB.
	MaxLength = 200
	// mostSolutions cuts short the many that repetitive terms have.
	mostSolutions = 10
)

// ErrTooLong reports a term of more than [MaxLength] characters.
var ErrTooLong = errors.New("too long for an analogy")

// Solve returns up to ten solutions of a : b :: c : x, the best first, or none. Terms
// are taken in NFC, and may be empty.
func Solve(a, b, c string) ([]string, error) {
	terms, err := readTerms(a, b, c)
	if err != nil {
		return nil, err
	}
	var solver equation.Solver
	solutions := []string{}
	for _, d := range solver.Best(terms[0], terms[1], terms[2]) {
		// One that fails when the analogy is read backwards is none.
		if len(solutions) < mostSolutions && solver.Accepts(terms[0], terms[1], terms[2], d) {
			solutions = append(solutions, spell(d))
		}
	}
	return solutions, nil
}

// Holds reports whether a : b :: c : d is an analogy. Terms are taken in NFC, and may
// be empty.
func Holds(a, b, c, d string) (bool, error) {
	terms, err := readTerms(a, b, c, d)
	return err == nil && new(equation.Solver).Accepts(terms[0], terms[1], terms[2], terms[3]), err
}

func readTerms(texts ...string) ([][]uint32, error) {
	terms := make([][]uint32, len(texts))
	for i, text := range texts {
		if !utf8.ValidString(text) {
			return nil, fmt.Errorf("term %c is not UTF-8 text", 'A'+i)
		}
		if terms[i] = appendCharacters(nil, norm.NFC.String(text)); len(terms[i]) > MaxLength {
			return nil, fmt.Errorf("term %c is %w: it has %d characters; shorten it to %d", 'A'+i, ErrTooLong, len(terms[i]), MaxLength)
		}
	}
	return terms, nil
}

func appendCharacters(symbols []uint32, text string) []uint32 {
	for _, character := range text {
		symbols = append(symbols, uint32(character))
	}
	return symbols
}

func spell(symbols []uint32) string {
	text := make([]byte, 0, len(symbols))
	for _, symbol := range symbols {
		text = utf8.AppendRune(text, rune(symbol))
	}
	return string(text)
}
