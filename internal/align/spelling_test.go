package align

import (
	"math/rand/v2"
	"testing"
)

func TestSimilarity(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want float32
	}{
		{"berlin", "berlin", 1}, {"\x01,", ",\x02", 1}, {"président", "president", 1},
		{"kommission", "commission", 0.8}, {"haus", "tree", 0}, {"in", "is", 0}, {"1998", "1999", 0}, {"\x01", "\x02", 0},
	} {
		a, b := spell(c.a), spell(c.b)
		if got := a.similarity(&b); got != c.want {
			t.Errorf("similarity of %q and %q = %v, want %v", c.a, c.b, got, c.want)
		}
	}
}

func TestStem(t *testing.T) {
	for word, want := range map[string]string{"häusern": "haus", "\x01in": "in", "123456": "123456", "図書館": "図書"} {
		if s := spell(word); s.stem(4) != want {
			t.Errorf("stem of %q = %q, want %q", word, s.stem(4), want)
		}
	}
}

func TestCommonSubsequenceEqualsRecursion(t *testing.T) {
	var naive func(a, b []rune) int
	naive = func(a, b []rune) int {
		switch {
		case len(a) == 0 || len(b) == 0:
			return 0
		case a[0] == b[0]:
			return 1 + naive(a[1:], b[1:])
		default:
			return max(naive(a[1:], b), naive(a, b[1:]))
		}
	}
	r := rand.New(rand.NewPCG(6, 6))
	word := func() (w []rune) {
		for range r.IntN(8) {
			w = append(w, 'a'+r.Int32N(3))
		}
		return w
	}
	for range 1000 {
		if a, b := word(), word(); commonSubsequence(a, b) != naive(a, b) {
			t.Fatalf("%q and %q share %d letters, want %d", string(a), string(b), commonSubsequence(a, b), naive(a, b))
		}
	}
}
