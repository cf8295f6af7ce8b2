package format

import (
	"cmp"
	"math"
	"slices"
)

// settleTimes gives every annotation its interval. What divides an interval without stating times
// gets equal shares of it, as ELAN shows it.
func (f *elanFile) settleTimes() error {
	tiers, err := f.parentsFirst()
	if err != nil {
		return err
	}
	for _, t := range tiers {
		f.divideChains(t)
	}
	f.interpolate()
	settled := map[string]*annotation{}
	for _, t := range tiers {
		children := map[string][]*annotation{}
		for _, a := range t.annotations {
			switch {
			case a.parent == "":
				a.interval = interval{f.times[a.slots[0]], max(f.times[a.slots[0]], f.times[a.slots[1]])}
			case settled[a.parent] == nil:
				return f.fault(a.line, "no tier above %q has the annotation %q", t.name, a.parent)
			default:
				children[a.parent] = append(children[a.parent], a)
			}
		}
		for parent, parts := range children {
			whole := settled[parent].interval
			for i, a := range inSequence(parts) {
				a.interval = interval{whole.at(i, len(parts)), whole.at(i+1, len(parts))}
			}
		}
		for _, a := range t.annotations {
			settled[a.id] = a
		}
	}
	return nil
}

// at returns the time at which the i-th of n equal parts begins.
func (v interval) at(i, n int) float64 {
	if i == n {
		return v.end
	}
	return v.start + (v.end-v.start)*float64(i)/float64(n)
}

func (f *elanFile) parentsFirst() ([]*tier, error) {
	children := map[string][]*tier{}
	for _, t := range f.tiers {
		children[t.parent] = append(children[t.parent], t)
	}
	order := children[""]
	delete(children, "")
	for i := 0; i < len(order); i++ {
		order = append(order, children[order[i].name]...)
		delete(children, order[i].name)
	}
	for _, t := range f.tiers {
		if children[t.parent] != nil {
			return nil, f.fault(t.line, "the parent %q of the tier %q is missing, or depends on it", t.parent, t.name)
		}
	}
	return order, nil
}

// divideChains times the slots that join the annotations of a tier end to end between two known times.
func (f *elanFile) divideChains(t *tier) {
	unknown := func(slot int) bool { return math.IsNaN(f.times[slot]) }
	next := map[int]int{}
	for _, a := range t.annotations {
		if a.parent == "" && unknown(a.slots[0]) {
			next[a.slots[0]] = a.slots[1]
		}
	}
	for _, a := range t.annotations {
		if a.parent != "" || unknown(a.slots[0]) {
			continue
		}
		var chain []int
		last := a.slots[1]
		for after, ok := next[last]; ok; after, ok = next[last] {
			delete(next, last) // so that a ring ends
			chain, last = append(chain, last), after
		}
		for i, slot := range chain { // a chain with an unknown end stays unknown
			f.times[slot] = interval{f.times[a.slots[0]], f.times[last]}.at(i+1, len(chain)+1)
		}
	}
}

// interpolate times the remaining slots by their place in the file, which lists all in order.
func (f *elanFile) interpolate() {
	before := 0.0
	for start := 0; start < len(f.times); {
		end := start
		for end < len(f.times) && math.IsNaN(f.times[end]) {
			end++
		}
		gap := interval{before, before + float64(end-start+1)}
		if end < len(f.times) {
			gap.end = max(before, f.times[end])
		}
		for i := start; i < end; i++ {
			f.times[i] = gap.at(i-start+1, end-start+1)
		}
		before, start = gap.end, end+1
	}
}

// inSequence orders the parts of one annotation, each of which names the one before. If they make no
// single chain, they stay in the order of the file.
func inSequence(parts []*annotation) []*annotation {
	following := make(map[string]*annotation, len(parts))
	for _, a := range parts {
		following[a.previous] = a
	}
	var chain []*annotation
	for a := following[""]; a != nil; a = following[a.id] {
		chain = append(chain, a)
		delete(following, a.previous)
	}
	if len(chain) < len(parts) {
		return parts
	}
	return chain
}

// inTime returns the annotations of a tier that have a value, in order. ELAN lets none overlap the
// next; one that does is cut short.
func (t *tier) inTime() []annotation {
	var all []annotation
	for _, a := range t.annotations {
		if a.value != "" {
			all = append(all, *a)
		}
	}
	slices.SortStableFunc(all, func(a, b annotation) int { return cmp.Compare(a.start, b.start) })
	for i := 1; i < len(all); i++ {
		all[i-1].end = min(all[i-1].end, all[i].start)
	}
	return all
}
