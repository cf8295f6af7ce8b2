package main

import "context"

// markerChunks sets the engine `marker`, with and without its templates, against `memory`.
func (b *bench) markerChunks(ctx context.Context) error {
	s, err := b.variant(ctx, tatoebaFrom("tr"), "--no-tune")
	if err != nil {
		return err
	}
	if s, err = b.withEngine(ctx, s, "marker"); err != nil {
		return err
	}
	systems, err := b.rank(ctx, s, "memory", "marker", "marker:templates=off")
	if err != nil {
		return err
	}
	chunks := systems[1]
	rows := []row{
		{figure: "`memory`, BLEU", value: systems[0].BLEU, unit: plain},
		{figure: "`marker`, BLEU", value: chunks.BLEU, unit: plain},
		{figure: "without templates, BLEU", value: systems[2].BLEU, unit: plain},
		{figure: "answered", value: 100 * chunks.Answered, unit: percent, target: atLeast(30)},
		{figure: "training and tuning, CPU time", value: s.Train.CPU, unit: seconds, target: under(60)},
	}
	lead := chunks.BLEU - systems[0].BLEU
	if on := chunks.OnAnswered; on != nil && on.Memory != nil {
		lead = on.BLEU - on.Memory.BLEU
	}
	b.printFigures("Marker chunks on "+s.name, append(rows, row{figure: "BLEU over `memory` where it answers", value: lead, unit: gain, target: above(0)}))
	return nil
}
