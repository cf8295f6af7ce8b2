package cascade

import (
	"cmp"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// mostTopics bounds the bases. The smaller origins share the last.
	mostTopics = 16
	// lengthClasses are the paper's: one, two, three and more words.
	lengthClasses = 4
)

// A division sorts sentences into classes by topic and length.
type division struct {
	topics, lengths uint32
	likelihoods     []float32 // by word and topic, as logarithms; empty with one topic
}

// classes returns their number, or 0 if nothing is divided.
func (d *division) classes() int {
	if n := int(d.topics * d.lengths); n > 1 {
		return n
	}
	return 0
}

func (d *division) class(topic, length int) int {
	return topic*int(d.lengths) + max(0, min(length, int(d.lengths))-1)
}

// classify guesses the topic by naive Bayes.
func (d *division) classify(words []uint32) int {
	scores := make([]float32, d.topics)
	for _, word := range words {
		if first := int64(word) * int64(d.topics); first+int64(d.topics) <= int64(len(d.likelihoods)) {
			for topic := range scores {
				scores[topic] += d.likelihoods[int(first)+topic]
			}
		}
	}
	return d.class(max(0, slices.Index(scores, slices.Max(scores))), len(words))
}

// divide returns a division, and each pair's class in it.
func divide(pairs []bitext.Pair, o *Options) (d division, classes []int) {
	d = division{topics: 1, lengths: 1}
	if o.ByLength {
		d.lengths = lengthClasses
	}
	sizes, topics := map[uint32]int{}, map[uint32]int{}
	for i := 0; o.ByTopic && i < len(pairs); i++ {
		sizes[pairs[i].Origin]++
	}
	for rank, origin := range slices.SortedFunc(maps.Keys(sizes), func(a, b uint32) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) }) {
		topics[origin], d.topics = min(rank, mostTopics-1), uint32(min(rank+1, mostTopics))
	}
	for i := range pairs {
		classes = append(classes, d.class(topics[pairs[i].Origin], len(pairs[i].Source.Words)))
	}
	if d.topics > 1 {
		d.countWords(pairs, topics, o.Source.Len())
	}
	return d, classes
}

// countWords sets the likelihoods, with add-one smoothing, given the topic of each origin.
func (d *division) countWords(pairs []bitext.Pair, topics map[uint32]int, sourceWords int) {
	d.likelihoods = make([]float32, sourceWords*int(d.topics))
	totals := make([]int, d.topics)
	for i := range pairs {
		topic := topics[pairs[i].Origin]
		for _, word := range pairs[i].Source.Words {
			d.likelihoods[int(word)*len(totals)+topic]++
			totals[topic]++
		}
	}
	for i, count := range d.likelihoods {
		d.likelihoods[i] = numeric.Log32((count + 1) / float32(totals[i%len(totals)]+sourceWords))
	}
}
