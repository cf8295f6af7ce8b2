package precedent

import (
	"context"

	"github.com/precedent-mt/precedent/internal/check"
)

// CheckOptions are the settings of [Check].
type CheckOptions struct {
	// Repair mends what is found: it saves every example that can still be read, rebuilds the
	// indexes, and trains the models that are damaged. A sound store is left as it is.
	Repair bool
	// Threads and OnWait are as in [Options].
	Threads  int
	OnWait   func()
	Progress Progress
}

// A CheckReport says what [Check] found and did. Its texts are for people, and may change.
type CheckReport struct {
	// Sound reports that the store has no problem, or none any more.
	Sound bool `json:"sound"`
	// Examples is how many it has. That is 0 if it does not open.
	Examples int `json:"examples"`
	// Problems are what was found before any repair.
	Problems []string `json:"problems"`
	// Caches are the paths of damaged files that do no harm: they are made again when needed.
	Caches []string `json:"damaged_caches,omitempty"`
	// Rebuilt is what a repair made anew, and Lost what it could not. Kept is the directory in
	// which it has left the store's files as they were.
	Rebuilt []string `json:"rebuilt,omitempty"`
	Lost    []string `json:"lost,omitempty"`
	Kept    string   `json:"kept,omitempty"`
}

// Check verifies the examples, indexes and models of the store in a directory against each
// other. Others may use the store meanwhile. Damage is no error, but is in the report, even if
// it keeps the store from opening. After an error, the report has what was done until then.
func Check(ctx context.Context, dir string, o CheckOptions) (CheckReport, error) {
	options := check.Options{Threads: o.Threads, OnWait: o.OnWait, Progress: o.Progress}
	found, err := check.Directory(ctx, dir, options)
	if err != nil {
		return CheckReport{}, err
	}
	report := CheckReport{Sound: len(found.Problems) == 0, Examples: found.Examples, Problems: append([]string{}, found.Problems...), Caches: found.Caches}
	if !o.Repair {
		return report, nil
	}
	done, err := check.Repair(ctx, dir, found, options)
	report.Examples, report.Rebuilt, report.Lost, report.Kept = done.Examples, done.Rebuilt, done.Lost, done.Kept
	if err != nil || report.Sound {
		return report, err
	}
	left, err := check.Directory(ctx, dir, options)
	for _, problem := range left.Problems {
		report.Problems = append(report.Problems, "after the repair: "+problem)
	}
	report.Sound = err == nil && len(left.Problems) == 0
	return report, err
}
