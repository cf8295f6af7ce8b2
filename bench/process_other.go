//go:build !unix

package main

import (
	"os"
	"time"
)

// Without getrusage, peak memory shows as 0 and the wall clock stands in for CPU time.

func peakOf(*os.ProcessState) float64 { return 0 }

func forgetPeak() {}

func ownCPU() time.Duration { return time.Duration(time.Now().UnixNano()) }
