// Package engine holds the ways of translating a sentence, behind one interface and
// in one table. The command line and the public API know nothing else of them.
package engine

// An Engine translates one sentence at a time. It serves one goroutine.
type Engine interface {
	// Translate returns up to n distinct candidates, the best first, or none if the
	// engine's method gives no answer.
	Translate(in *Input, n int) ([]Candidate, error)
}
