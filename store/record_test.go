package store

import (
	"bytes"
	"testing"
	"time"
)

func TestRecordSkipsUnknownFields(t *testing.T) {
	want := Example{ID: 3, Source: "eins", Target: "one"}
	record := appendField(appendRecord(nil, 1, want), 200, "a field of a later version")
	if got, err := decodeRecord(3, record); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

func FuzzDecodeRecord(f *testing.F) {
	f.Add(appendRecord(nil, 1, Example{Source: "eins", Target: "one", Position: 2, Date: time.Unix(3, 4), Weight: 5}))
	f.Fuzz(func(t *testing.T, record []byte) {
		example, err := decodeRecord(1, record)
		if err != nil {
			return
		}
		record = appendRecord(nil, 1, example)
		if again, err := decodeRecord(1, record); err != nil || !bytes.Equal(appendRecord(nil, 1, again), record) {
			t.Errorf("%+v came back as %+v, %v", example, again, err)
		}
	})
}
