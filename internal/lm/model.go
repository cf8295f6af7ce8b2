package lm

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/flat"
)

const maxContext = MaxOrder - 1

// A State is what a model needs to know of the words so far: only those that
// can still begin a longer n-gram. States are compared with ==, and equal ones
// give equal scores to whatever follows. The zero State is the empty context.
type State struct {
	words    [maxContext]uint32 // newest first; unused ones are zero
	backoffs [maxContext]int16  // of the newest word, the newest two, and so on
	length   uint32
}

// Len returns the number of words kept. Once that is no more than the number of
// words scored from a phrase, what came before the phrase has ceased to matter.
func (s *State) Len() int { return int(s.length) }

// Hash returns a number that is equal for equal states, and well mixed.
func (s *State) Hash() uint64 {
	newer := uint64(s.words[0]) | uint64(s.words[1])<<32
	older := uint64(s.words[2]) | uint64(s.words[3])<<32
	high, low := bits.Mul64(newer^0x9e3779b97f4a7c15, older^0xa0761d6478bd642f)
	return high ^ low + uint64(s.length)
}

// A Model scores words. It never changes, and is safe for concurrent use.
//
// All logarithms are whole multiples of a power of two, so sums of scores are
// exact, in any order, up to a few thousand.
type Model struct {
	unit     float32
	order    int
	unigrams []unigram
	tables   [maxContext]table // bigrams first
}

type unigram struct {
	// predecessors has the predecessorBit of each word that forms a bigram with
	// this one. For all but frequent words it spares most searches that would fail.
	predecessors uint64
	cost         int32
	backoff      int16
	kept         uint8 // 1 if a state must keep the word
	unseen       uint8 // 1 if the word scores as Unknown
}

func predecessorBit(word uint32) uint64 { return 1 << (word % 64) }

// unigram returns the unigram that scores a word, and the word that it stands for.
func (m *Model) unigram(word uint32) (*unigram, uint32) {
	if uint(word) >= uint(len(m.unigrams)) || m.unigrams[word].unseen != 0 {
		word = Unknown
	}
	return &m.unigrams[word], word
}

// Start returns the state at the start of a sentence.
func (m *Model) Start() State {
	var empty, start State
	m.Score(&empty, Begin, &start)
	return start
}

// Score returns the natural logarithm of the probability of a word in a state,
// and sets out, which must not be in, to the state after it.
func (m *Model) Score(in *State, word uint32, out *State) float32 {
	u, word := m.unigram(word)
	kept := uint32(u.kept)
	*out = State{length: kept}
	out.words[0], out.backoffs[0] = word&-kept, u.backoff
	cost := u.cost
	matched := uint32(0) // words of context in the longest n-gram found
	if u.predecessors&predecessorBit(in.words[0]) != 0 {
		k := key(0).before(word)
		for matched < min(in.length, maxContext) {
			previous := in.words[matched]
			k = k.before(previous)
			e, found := m.tables[matched].find(k)
			if !found {
				break
			}
			cost = e.cost()
			matched++
			if e&extendsRight != 0 {
				out.words[matched%maxContext], out.backoffs[matched%maxContext] = previous, int16(e.backoff())
				out.length = matched + 1
			}
			if e&extendsLeft == 0 {
				break
			}
		}
	}
	return float32(in.backoffBeyond(matched)-cost) * m.unit
}

// backoffBeyond sums the back-off weights of the contexts longer than n words.
// A loop would mispredict, so the shorter ones are shifted out instead.
func (s *State) backoffBeyond(n uint32) int32 {
	b := &s.backoffs
	all := uint64(uint16(b[0])) | uint64(uint16(b[1]))<<16 | uint64(uint16(b[2]))<<32 | uint64(uint16(b[3]))<<48
	all >>= 16 * n
	return int32(int16(all)) + int32(int16(all>>16)) + int32(int16(all>>32)) + int32(int16(all>>48))
}

// Prefetch starts the loads from memory that Score will most likely need. It
// pays when it is called several queries ahead.
func (m *Model) Prefetch(in *State, word uint32) {
	bigram := key(0).before(word).before(in.words[0])
	trigram := bigram.before(in.words[1])
	prefetch(m.tables[0].bucket(bigram), m.tables[1].bucket(trigram))
}

// Sentence returns the natural logarithm of the probability of a whole
// sentence, which comes without Begin and End.
func (m *Model) Sentence(words []uint32) float32 {
	states := [2]State{m.Start()}
	var sum float32
	for i, word := range words {
		sum += m.Score(&states[i%2], word, &states[1-i%2])
	}
	last := len(words) % 2
	return sum + m.Score(&states[last], End, &states[1-last])
}

type header struct {
	unit  float32
	order uint32
	homes [maxContext]uint64
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	h := header{unit: m.unit, order: uint32(m.order)}
	for i, t := range m.tables {
		h.homes[i] = t.homes
	}
	flat.PutValue(w, h)
	flat.Put(w, m.unigrams)
	for _, t := range m.tables {
		flat.Put(w, t.buckets)
	}
}

// Decode reads what Encode wrote, in constant time. The model borrows the
// reader's buffer, and may be used only if the reader reports no error.
func Decode(r *flat.Reader) *Model {
	h := flat.GetValue[header](r)
	m := &Model{unit: h.unit, order: int(h.order), unigrams: flat.Get[unigram](r)}
	r.Require(h.unit > 0 && h.order >= 1 && h.order <= MaxOrder && len(m.unigrams) >= ReservedWords)
	for i, homes := range h.homes {
		buckets := flat.Get[bucket](r)
		r.Require(homes < uint64(len(buckets)) && !buckets[len(buckets)-1].full())
		m.tables[i] = table{buckets: buckets, homes: homes}
	}
	return m
}
