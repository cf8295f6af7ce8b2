package cluster

import (
	"math"

	"github.com/fxamacker/cbor/v2"
)

// A codec carries values in CBOR. JSON would refuse infinities and mend invalid text, and gob would
// lose the sign of a zero, and tell no empty slice from nil: all of which show in some output.
// Map keys are sorted, so that equal values have equal hashes.
type codec struct {
	cbor.EncMode
	cbor.DecMode
}

func newCodec() (c codec, err error) {
	if c.EncMode, err = (cbor.EncOptions{Sort: cbor.SortBytewiseLexical, Time: cbor.TimeRFC3339Nano}).EncMode(); err != nil {
		return c, err
	}
	c.DecMode, err = cbor.DecOptions{UTF8: cbor.UTF8DecodeInvalid, MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32}.DecMode()
	return c, err
}

// A ticket is what the work queue carries. The rest is in the job's object store.
type ticket struct {
	Job    string
	Run    string // tells a resumed job from the interrupted one
	Kind   string // of work
	Folder string // the name of what all shards share
	Shard  string // the name of this one
}

// result returns the name that the shard's result is stored under.
func (t ticket) result() string {
	return "result-" + hashOf([]byte(subject(t.Kind, t.Folder, t.Shard)))
}

// failure returns the name of the reason why there will be no result. It holds for one run only.
func (t ticket) failure() string { return "failure-" + hashOf([]byte(subject(t.result(), t.Run))) }
