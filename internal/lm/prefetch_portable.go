//go:build !(amd64 || arm64) || purego

package lm

// prefetch is only a hint, which portable Go has no way to give.
func prefetch(_, _ *bucket) {}
