package retrieve

import (
	"cmp"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/inverted"
)

// A filter bounds from above how many tokens each entry shares with the query.
type filter struct {
	signature inverted.Signature
	signed    int      // the bits in signature
	unsigned  int      // tokens that are neither signed nor counted, and so are taken as shared
	rare      []uint32 // the query's other known keys, with their repeats, rarest first

	counts  []uint16 // per entry, the query's rare tokens that it has; 0 between searches
	counted []uint32 // the entries whose count is not 0

	postings roaring.Bitmap
	entries  []uint32
}

// filterSegment compares the query with the entries that could reach the bar.
func (s *search) filterSegment() error {
	f := &s.filter
	f.reset(s.segment, s.keys)
	known := f.signed + f.unsigned + len(f.rare)
	shortest := max(s.best.sharedNeeded(len(s.keys)), 1)
	if known < s.best.sharedNeeded(len(s.keys)) {
		return nil
	}
	longest := min(len(s.keys), s.segment.Longest())
	for longest < s.segment.Longest() && s.best.reaches(longest+1-known, longest+1) {
		longest++
	}
	defer f.clearCounts()
	if err := f.count(s.segment, s.segment.Shorter(shortest), s.segment.Shorter(longest+1)); err != nil {
		return err
	}
	s.compareCounted()
	// Lengths near the query's come first, since their entries raise the bar most.
	for length := len(s.keys); length <= longest; length++ {
		s.compareUncounted(length)
	}
	for length := min(len(s.keys)-1, longest); length >= shortest; length-- {
		s.compareUncounted(length)
	}
	return nil
}

// compareCounted takes the entries that share a rare key with the query. Those
// with the rarest come first, and are the likeliest to be near.
func (s *search) compareCounted() {
	f, signatures := &s.filter, s.segment.Signatures()
	needed := s.best.sharedNeeded(len(s.keys))
	for _, entry := range f.counted {
		shared := int(f.counts[entry]) + f.unsigned
		if shared+f.signed < needed {
			continue
		}
		if shared += f.signature.Shared(&signatures[entry]); shared < needed {
			continue
		}
		if length := max(len(s.keys), len(s.segment.Keys(entry))); s.best.reaches(length-shared, length) && s.compare(entry) {
			needed = s.best.sharedNeeded(len(s.keys))
		}
	}
}

// compareUncounted takes the entries of one length that share only common keys
// with the query. Mostly there are too few of those to make this worth starting.
func (s *search) compareUncounted(length int) {
	f, longer := &s.filter, max(length, len(s.keys))
	needed := s.best.sharedNeeded(longer) - f.unsigned
	if needed > min(f.signed, length) {
		return
	}
	for entry := range s.segment.Sharing(f.signature, s.segment.Shorter(length), s.segment.Shorter(length+1), &needed) {
		if f.counts[entry] == 0 && s.compare(entry) {
			needed = s.best.sharedNeeded(longer) - f.unsigned
		}
	}
}

func (f *filter) reset(segment *inverted.Segment, keys []uint32) {
	f.signature, f.rare = inverted.Signature{}, f.rare[:0]
	assumed := 0
	for _, key := range keys {
		switch {
		case key == unknownKey:
		case segment.Sign(&f.signature, key), len(f.rare) == math.MaxUint16:
			assumed++
		default:
			f.rare = append(f.rare, key)
		}
	}
	f.signed = f.signature.Shared(&f.signature)
	f.unsigned = assumed - f.signed
	slices.SortFunc(f.rare, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(segment.PostingsSize(a), segment.PostingsSize(b)), cmp.Compare(a, b))
	})
	if len(f.counts) < segment.Len() {
		f.counts = make([]uint16, segment.Len())
	}
}

// count reads the postings of the rare keys, for the entries from start to end.
func (f *filter) count(segment *inverted.Segment, start, end uint32) error {
	for rest := f.rare; len(rest) > 0 && start < end; {
		repeats := 1
		for repeats < len(rest) && rest[repeats] == rest[0] {
			repeats++
		}
		if err := segment.Postings(rest[0], &f.postings); err != nil {
			return err
		}
		size := int(f.postings.GetCardinality())
		f.entries = slices.Grow(f.entries[:0], size)[:size]
		f.postings.ToExistingArray(&f.entries)
		low, _ := slices.BinarySearch(f.entries, start)
		high, _ := slices.BinarySearch(f.entries, end)
		f.add(f.entries[low:high], uint16(repeats))
		rest = rest[repeats:]
	}
	return nil
}

// add is written so that the compiler needs no branch, which would be unpredictable.
func (f *filter) add(entries []uint32, repeats uint16) {
	n, counts := len(f.counted), f.counts
	counted := slices.Grow(f.counted, len(entries))[:n+len(entries)]
	for _, entry := range entries {
		counted[n] = entry
		if counts[entry] == 0 {
			n++
		}
		counts[entry] += repeats
	}
	f.counted = counted[:n]
}

func (f *filter) clearCounts() {
	for _, entry := range f.counted {
		f.counts[entry] = 0
	}
	f.counted = f.counted[:0]
}
