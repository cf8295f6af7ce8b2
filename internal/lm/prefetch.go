//go:build (amd64 || arm64) && !purego

package lm

// prefetch asks the processor for two buckets, and does not wait for them.
//
//go:noescape
func prefetch(first, second *bucket)
