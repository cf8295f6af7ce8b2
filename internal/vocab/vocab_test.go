package vocab

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func TestAgreesWithMapAcrossEncodingAndExtension(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	v, want := New(""), map[string]uint32{"": 0}
	add := func(limit int) {
		for range 2000 {
			word := strconv.Itoa(random.IntN(limit))
			if _, ok := want[word]; !ok {
				want[word] = uint32(len(want))
			}
			if id := v.Add(word); id != want[word] {
				t.Fatalf("Add(%q) = %d, want %d", word, id, want[word])
			}
		}
	}
	add(1000)
	var w flat.Writer
	v.Encode(&w)
	base := Decode(flat.NewReader(w.Bytes()))
	v = base.Extend()
	add(3000)
	for word, id := range want {
		if got, ok := v.ID(word); !ok || got != id || v.Word(id) != word {
			t.Fatalf("%q: got %d, %v, want %d", word, got, ok, id)
		}
		if _, ok := base.ID(word); ok != (int(id) < base.Len()) {
			t.Fatalf("the extension changed its base at %q", word)
		}
	}
}
