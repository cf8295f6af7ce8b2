package treephrase

import "slices"

// A Unit is a tree-phrase that matches both a sentence and its translation.
type Unit struct {
	placement
	target  set
	Example uint32 // the newest that has it
}

// Places returns where its words lie on each side, in order.
func (u *Unit) Places() (source, target []int) { return u.words.members(), u.target.members() }

// Units returns the tree-phrases whose elastic phrases a translation has. Those of one
// placement lie together.
func (m *Matches) Units(target []uint32, policy Policy) (units []Unit) {
	target = target[:min(len(target), MaxWords)]
	var signature uint64
	for _, word := range target {
		signature |= signatureOf(word)
	}
	for n, offers := range m.offers {
		first := len(units)
		for i := range offers {
			if offers[i].signature&^signature != 0 {
				continue
			}
			places, ok := placePhrase(offers[i].phrase, target, policy)
			if ok && !slices.ContainsFunc(units[first:], func(u Unit) bool { return u.target == places }) {
				units = append(units, Unit{m.placements[n], places, offers[i].example})
			}
		}
	}
	return units
}

// A Coverage counts the words covered on each side, and those covered by units that lie in
// one piece there.
type Coverage struct{ Source, SourceContiguous, Target, TargetContiguous int }

func (c *Coverage) add(other Coverage) {
	c.Source, c.SourceContiguous = c.Source+other.Source, c.SourceContiguous+other.SourceContiguous
	c.Target, c.TargetContiguous = c.Target+other.Target, c.TargetContiguous+other.TargetContiguous
}

// marks are the words covered on one side.
type marks struct{ all, contiguous set }

func (m *marks) add(places set) {
	if m.all = m.all.union(places); places.contiguous() {
		m.contiguous = m.contiguous.union(places)
	}
}

func coverageOf(source, target marks) Coverage {
	return Coverage{source.all.len(), source.contiguous.len(), target.all.len(), target.contiguous.len()}
}

// Raw returns what the units cover if they may overlap in any way.
func Raw(units []Unit) Coverage {
	var source, target marks
	for i := range units {
		source.add(units[i].words)
		target.add(units[i].target)
	}
	return coverageOf(source, target)
}

// Corrected returns what units cover that could serve in one translation, and those units. It
// takes the fewest treelets that cover the most, with no dependencies that clash, and then the
// fewest of their phrases that cover the most, one to a treelet and with no word twice.
func Corrected(units []Unit) (Coverage, []Unit) {
	var placements []placement
	var words []set
	var arcs [][]arc
	for i, u := range units {
		if i == 0 || u.placement != units[i-1].placement {
			placements, words, arcs = append(placements, u.placement), append(words, u.words), append(arcs, u.arcs())
		}
	}
	var source, target marks
	var offered, chosen []Unit
	var phrases []set
	for _, n := range bestCover(words, func(a, b int) bool { return clash(arcs[a], arcs[b]) }) {
		source.add(words[n])
		for _, u := range units {
			if u.placement == placements[n] {
				offered, phrases = append(offered, u), append(phrases, u.target)
			}
		}
	}
	for _, n := range bestCover(phrases, func(a, b int) bool {
		return offered[a].placement == offered[b].placement || phrases[a].union(phrases[b]).len() < phrases[a].len()+phrases[b].len()
	}) {
		target.add(phrases[n])
		chosen = append(chosen, offered[n])
	}
	return coverageOf(source, target), chosen
}

// An arc is a dependency between two places.
type arc struct{ governor, dependent int }

func (p placement) arcs() (arcs []arc) {
	for _, i := range p.words.members() {
		if i != p.root {
			arcs = append(arcs, arc{p.root, i})
		}
	}
	return arcs
}

// clash reports whether two treelets cross, give a word two governors, or govern each other.
func clash(some, others []arc) bool {
	for _, a := range some {
		for _, b := range others {
			aLeft, aRight := min(a.governor, a.dependent), max(a.governor, a.dependent)
			bLeft, bRight := min(b.governor, b.dependent), max(b.governor, b.dependent)
			if aLeft < bLeft && bLeft < aRight && aRight < bRight || bLeft < aLeft && aLeft < bRight && bRight < aRight ||
				a.dependent == b.dependent && a.governor != b.governor || a == (arc{b.dependent, b.governor}) {
				return true
			}
		}
	}
	return false
}
