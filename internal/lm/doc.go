// Package lm estimates and queries n-gram language models over word ids.
//
// [Estimate] smooths by interpolated modified Kneser-Ney (Chen and Goodman
// 1998), with the adjusted counts and the pruning of Heafield et al. (2013).
// Where they sort on disk, it counts in memory, with one counting sort per
// order: time is linear in the text, and memory is 32 bytes a word plus 28 an
// n-gram. The result, [NGrams], is what an ARPA file holds.
//
// [NGrams.Compile] turns that into a [Model], which is what a decoder asks. It
// follows the probing structure and the minimal state of Heafield (2011), and
// departs from them in two ways, to take about 10 bytes an n-gram. Logarithms
// are 16-bit fixed-point numbers. And an n-gram is known by its bucket and a
// 30-bit fingerprint, so that about one in a hundred million look-ups of an
// absent n-gram finds another in its place.
package lm
