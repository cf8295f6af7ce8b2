package treephrase

// placePhrase returns the first place of a phrase under the strictest policy that fits.
func placePhrase(phrase []cell, target []uint32, loosest Policy) (places set, ok bool) {
	for _, policy := range [...]Policy{Exact, Limited, Relaxed} {
		f := fitting{phrase: phrase, target: target, policy: policy}
		if policy != Exact {
			f.failed = make([]set, len(phrase))
		}
		if places, ok = f.from(0, 0, len(target)-1); ok || policy == loosest {
			break
		}
	}
	return places, ok
}

// A fitting looks for an elastic phrase in a translation.
type fitting struct {
	phrase []cell
	target []uint32
	policy Policy
	failed []set // per word of the phrase, the places that led nowhere; exact gaps need none
}

// from places word n of the phrase between first and last, and the others after it.
func (f *fitting) from(n, first, last int) (set, bool) {
	for i := first; i <= min(last, len(f.target)-1); i++ {
		if f.target[i] != f.phrase[n].symbol || f.failed != nil && f.failed[n].has(i) {
			continue
		}
		if n+1 == len(f.phrase) {
			return set{}.with(i), true
		}
		least, most := f.policy.gaps(int(f.phrase[n+1].offset - f.phrase[n].offset))
		if rest, ok := f.from(n+1, i+least, i+most); ok {
			return rest.with(i), true
		}
		if f.failed != nil {
			f.failed[n].add(i)
		}
	}
	return set{}, false
}

// gaps returns the sizes that a gap may take.
func (p Policy) gaps(learned int) (least, most int) {
	switch p {
	case Exact:
		return learned, learned
	case Limited:
		return 1, mostStretch * learned
	}
	return 1, MaxWords
}
