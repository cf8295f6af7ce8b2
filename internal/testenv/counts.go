package testenv

import "os"

// Count returns how many trials a test makes: a quick share, or all if PRECEDENT_THOROUGH is set.
func Count(quick, thorough int) int {
	if os.Getenv("PRECEDENT_THOROUGH") != "" {
		return thorough
	}
	return quick
}
