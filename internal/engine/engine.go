// Package engine holds the ways of translating a sentence, behind one interface and in one
// table. The command line and the public API know nothing else of them.
//
// An engine draws on a [System], takes an [Input] that a [Document] has prepared, and returns
// each [Candidate] with its evidence. Its row in [Methods] says how it is built, what it learns
// beyond the default models (its [Parts]), and how its weights are tuned.
//
// The files fall into these groups:
//
//   - engine_NAME: the adapter of one engine, with its switches, its training and its tuning. The
//     method itself, with its paper and its cost, is in a sub-package, or else in package phrase,
//     retrieve or analogy.
//   - hybrid: the default engine. It pools the candidates of the others, and chooses by one linear
//     model.
//   - tune: the [Tuner], with the loop that all engines are tuned through and the stages of the
//     default ones.
//   - search and deriver: what the engines share that run the phrase decoder, and those that
//     apply templates.
package engine

// An Engine translates one sentence at a time. It serves one goroutine.
type Engine interface {
	// Translate returns up to n distinct candidates, the best first, or none if the
	// engine's method gives no answer.
	Translate(in *Input, n int) ([]Candidate, error)
}

// mostCandidates bounds n for an engine from [Method.New], and so its time and memory. It is
// as many as the command line takes.
const mostCandidates = 10_000
