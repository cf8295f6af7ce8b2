package flat

import (
	"errors"
	"slices"
	"testing"
)

func sample() (buffer []byte, large []uint32) {
	large = make([]uint32, 5000)
	for i := range large {
		large[i] = uint32(i * i)
	}
	var w Writer
	Put(&w, []byte("odd"))
	Put(&w, []float32(nil))
	Put(&w, large)
	PutValue(&w, int64(-7))
	return w.Bytes(), large
}

func TestRoundTripAtAnyAlignment(t *testing.T) {
	buffer, large := sample()
	for shift := range 8 {
		r := NewReader(append(make([]byte, shift), buffer...)[shift:])
		if string(Get[byte](r)) != "odd" || Get[float32](r) != nil ||
			!slices.Equal(Get[uint32](r), large) || GetValue[int64](r) != -7 || r.Err() != nil {
			t.Errorf("shift %d: sections differ, error %v", shift, r.Err())
		}
	}
}

func readSample(buffer []byte) error {
	r := NewReader(buffer)
	Get[byte](r)
	Get[float32](r)
	Get[uint32](r)
	GetValue[int64](r)
	return r.Err()
}

func TestCutBufferIsDamaged(t *testing.T) {
	buffer, _ := sample()
	for cut := 0; cut < len(buffer); cut += 7 {
		if err := readSample(buffer[:cut]); !errors.Is(err, ErrDamaged) {
			t.Fatalf("cut at %d: got %v", cut, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	buffer, _ := sample()
	f.Add(buffer[:200])
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := readSample(data); err == nil && len(data) < 40 {
			t.Errorf("four sections read from %d bytes", len(data))
		}
	})
}
