// Package metric scores translations against references: BLEU (Papineni et al.
// 2002), chrF2 and chrF2++ (Popović 2015, 2017) and TER (Snover et al. 2006) as
// sacreBLEU 2.6 computes them, NIST (Doddington 2002) as mteval-v13a does, and
// the word and position-independent error rates (Tillmann et al. 1997).
//
// Every metric is a function of statistics that add up over sentences, so a
// corpus is compared once and any resampling of it is then scored by addition.
// [NewReferences] prepares a test set for any number of systems; a tuner, which
// has word ids and needs BLEU alone, uses [NewBLEUReference].
//
// The n-gram metrics take time linear in the text. TER searches greedily for
// shifts, and tries about a thousand at most in one sentence.
//
// NIST departs from mteval-v13a in lower-casing all letters, not only ASCII.
package metric
