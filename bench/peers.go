package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
)

// The peers' recorded figures were taken with mosesdecoder 34452895, fast_align cab1e9aa
// and SYSTRAN fuzzy-match 272532b3, built with g++ 12 -O3, on one thread of a shared
// 2-core AMD EPYC. Times are CPU seconds, and vary by about a quarter between runs.
//
// Moses had its own tokeniser, lower-casing, fast_align both ways with
// grow-diag-final-and, phrases of up to 7 words, lexicalised reordering, a 5-gram KenLM
// model of the training text and a distortion limit of 6. It was tuned once on at most
// 1,000 development lines, by batch MIRA or, for Europarl, MERT.
//
// fuzzy-match had the English side of the software set as its memory, and gave the top 5
// for each of the 2,000 test lines. Its defaults skip some true matches.
const (
	// recordedYardstick is the time of "xz -6 -T1" on Europarl's unpacked train.en there.
	recordedYardstick = 12.7

	// These are for Europarl.
	mosesTraining = 573
	mosesTuning   = 572
	mosesDisk     = 349 // megabytes
	moses2Memory  = 590 // megabytes

	// These are queries a second at a threshold of 70.
	fuzzyMatchDefaults   = 6211
	fuzzyMatchExhaustive = 1017
)

// A point is a decoder's result on the Europarl test set at one setting.
type point struct {
	setting string
	cost
	bleu float64
}

// recordedMoses2 is for the whole process, of which 6.2 s is loading, by pop limit.
func recordedMoses2() []point {
	at := func(limit int, cpu, bleu float64) point {
		return point{strconv.Itoa(limit), cost{CPU: cpu, Peak: moses2Memory}, bleu}
	}
	return []point{at(10, 9.0, 21.48), at(25, 10.7, 22.10), at(50, 14.2, 22.33), at(100, 21.3, 22.47), at(400, 50.8, 22.62)}
}

// A pace turns a recorded time into the time expected on this machine.
type pace struct {
	factor float64
	note   string
}

func (b *bench) yardstick(ctx context.Context) (*pace, error) {
	if b.pace != nil {
		return b.pace, nil
	}
	text, err := copyLines(b.published(europarl(), "train", "en"), filepath.Join(b.dir, "yardstick.txt"), 0)
	if err != nil {
		return nil, err
	}
	switch _, spent, err := execute(ctx, "xz", "-6", "-T1", "-c", text); {
	case errors.Is(err, exec.ErrNotFound):
		b.pace = &pace{1, "Recorded times are from another machine, and are not scaled, since xz is not installed."}
	case err != nil:
		return nil, err
	default:
		factor := spent.CPU / recordedYardstick
		b.pace = &pace{factor, fmt.Sprintf("Recorded times were not measured here but scaled by %.2f: the `xz` yardstick took %.1f s in this run, and %.1f s beside the peers.",
			factor, spent.CPU, recordedYardstick)}
	}
	return b.pace, nil
}

// runPeer runs a shell command with further arguments.
func (b *bench) runPeer(ctx context.Context, command string, args ...string) ([]byte, cost, error) {
	fmt.Fprintln(b.log, command, args)
	return execute(ctx, "sh", append([]string{"-c", command + ` "$@"`, "peer"}, args...)...)
}

// moses2Curve returns moses2's points, and a note on where they come from.
func (b *bench) moses2Curve(ctx context.Context, c *corpus) (points []point, note string, err error) {
	points = recordedMoses2()
	if b.moses2 == "" {
		pace, err := b.yardstick(ctx)
		if err != nil {
			return nil, "", err
		}
		for i := range points {
			points[i].CPU *= pace.factor
		}
		return points, "moses2's figures are the recorded ones. " + pace.note, nil
	}
	for i := range points {
		p := &points[i]
		var printed []byte
		if printed, p.cost, err = b.runPeer(ctx, b.moses2, p.setting, c.test.source); err != nil {
			return nil, "", err
		}
		if p.bleu, err = c.bleu(ctx, splitLines(printed)); err != nil {
			return nil, "", fmt.Errorf("PEER_MOSES2 printed %w", err)
		}
	}
	return points, "moses2 was measured in the same run.", nil
}

// fuzzyMatchRate returns the queries a second of the command in PEER_FUZZY_MATCH. Its time
// on one query is taken off, as that of loading. Each time is the median of a few runs,
// since the difference is a fraction of a second.
func (b *bench) fuzzyMatchRate(ctx context.Context, c *corpus) (float64, error) {
	const runs = 5
	one, err := copyLines(c.test.source, filepath.Join(c.dir, "one-query.txt"), 1)
	if err != nil {
		return 0, err
	}
	var medians []float64
	for _, queries := range []string{one, c.test.source} {
		var cpus []float64
		for range runs {
			_, spent, err := b.runPeer(ctx, b.fuzzyMatch, strconv.Itoa(threshold), queries)
			if err != nil {
				return 0, err
			}
			cpus = append(cpus, spent.CPU)
		}
		medians = append(medians, percentile(cpus, 50))
	}
	if medians[1] <= medians[0] {
		return 0, errors.New("PEER_FUZZY_MATCH took no longer on all queries than on one; give it more of them")
	}
	return float64(len(c.sources)-1) / (medians[1] - medians[0]), nil
}
