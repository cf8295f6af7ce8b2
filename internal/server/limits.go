package server

import "time"

// The limits on one request. docs/server.md states them.
const (
	maxText     = 16 << 10 // bytes: some five pages, far more than any segment
	maxTexts    = 256
	maxResults  = 200
	maxBest     = 100
	maxBody     = 1 << 20
	maxUpload   = 1 << 30     // an import is streamed, so this guards only the disk
	maxDocument = 32 << 20    // a document is held in memory whole
	maxHeader   = 4 * maxText // some protocols put a text in the URL, at three bytes for one
)

const (
	headerTime   = 10 * time.Second
	stallTime    = 30 * time.Second // for a client that neither sends nor reads
	drainTime    = time.Second      // for what is left of a refused body
	discardTime  = 5 * time.Second  // for what is left of a bad file
	idleTime     = 2 * time.Minute  // for a connection between requests
	requestTime  = 30 * time.Second
	scanTime     = 5 * time.Minute // the first search after an import builds its index
	transferTime = time.Hour
	stopTime     = 10 * time.Second // for the requests under way when the server stops
	refreshTime  = 10 * time.Second // how often an idle server looks at the store
)
