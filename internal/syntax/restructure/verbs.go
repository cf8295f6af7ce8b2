package restructure

import "slices"

// A cluster is a run of verbs, with their "zu" and the conjunctions between them. It is read
// from the tags, since a poor tree often hangs its verbs in different places.
type cluster struct {
	span
	final bool // nothing of its clause seems to follow it
}

// firstCluster returns the first in a stretch, or an empty one at its end.
func (s *sentence) firstCluster(stretch span) cluster {
	verbal := func(i int) bool { return i < stretch.end && (s.isVerb(i) || s.has(i, "PTKZU") && s.isVerb(i+1)) }
	start := find(stretch, verbal)
	if start == none {
		return cluster{span: span{stretch.end, stretch.end}}
	}
	end := start + 1
	for verbal(end) || s.has(end, "KON") && verbal(end+1) && s.joinsVerbs(end) {
		end++
	}
	return cluster{span{start, end}, end == stretch.end || s.has(end, "KON", "KOKOM")}
}

// joinsVerbs tells "geprüft und angenommen wird" from "geprüft und wird ihn annehmen".
func (s *sentence) joinsVerbs(conjunction int) bool {
	next := conjunction + 1
	if s.has(next, "PTKZU") {
		next++
	}
	return !s.isAuxiliary(conjunction-1) && !s.isAuxiliary(next) && (s.isVerb(next+1) || s.endsStretch(next+1))
}

// isInfinitival reports whether the governing verb of a cluster is an infinitive with "zu".
func (s *sentence) isInfinitival(verbs cluster) bool {
	return s.has(verbs.end-1, "VVIZU") || verbs.len() > 1 && s.has(verbs.end-2, "PTKZU")
}

// governingFirst returns a cluster in English order, which is the reverse of the German.
// Coordinated verbs keep their order, and "zu" stays before its verb.
func (s *sentence) governingFirst(verbs span) []int {
	order := make([]int, 0, verbs.len())
	// Before a double infinitive the finite verb already leads: "hätte tun können".
	if verbs.len() > 2 && s.isCertainlyFinite(verbs.start) {
		order = append(order, verbs.start)
		verbs.start++
	}
	for end := verbs.end; end > verbs.start; {
		start := end - 1
		for start > verbs.start && (s.has(start-1, "PTKZU", "KON") || s.has(start, "KON")) {
			start--
		}
		for i := start; i < end; i++ {
			order = append(order, i)
		}
		end = start
	}
	return order
}

// splitShared parts verbs in English order into the auxiliaries and the rest.
func (s *sentence) splitShared(verbs []int) (auxiliaries, rest []int) {
	at := slices.IndexFunc(verbs, func(i int) bool { return !s.isAuxiliary(i) })
	if at < 0 {
		at = max(len(verbs)-1, 0)
	}
	return verbs[:at:at], verbs[at:]
}
