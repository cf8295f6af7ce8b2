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
