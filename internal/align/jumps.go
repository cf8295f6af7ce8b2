package align

const (
	// Jumps from -jumpWindow/2 up to jumpWindow/2-1 are counted. The weight of
	// longer ones falls with the square of the distance.
	jumpWindow = 32
	jumpOrigin = (MaxWords + 2 + lanes) / lanes * lanes

	// The jump that leads to a word depends on the word's class: a particle stays
	// by its noun, a conjunction leaps. Each of the commonest words is a class.
	jumpClasses    = 128
	rareClass      = 0
	endClass       = 1
	firstWordClass = 2
)

// A jumpTable has the probability of a jump by d at Ahead[jumpOrigin+d] and at
// Back[jumpOrigin-d].
type jumpTable struct{ Ahead, Back [2*jumpOrigin + 1]float32 }

// jumpCounts are expected counts in fixed point, by class and distance.
type jumpCounts [jumpClasses][jumpWindow]uint64

func (c *jumpCounts) add(class uint8, flow *[jumpWindow]float32, table *jumpTable) {
	for k, p := range table.Ahead[jumpOrigin-jumpWindow/2:][:jumpWindow] {
		c[class][k] += toFixed(flow[k] * p)
	}
}

// drain moves other's counts into c.
func (c *jumpCounts) drain(other *jumpCounts) {
	for class := range c {
		for k, count := range other[class] {
			c[class][k] += count
		}
	}
	*other = jumpCounts{}
}

// estimate returns a table for each class, smoothed towards that of all classes,
// and that in turn towards a mild liking for the next position.
func (c *jumpCounts) estimate() []jumpTable {
	var prior [jumpWindow]float32
	var pooled [jumpWindow]uint64
	for k := range prior {
		distance := k - jumpWindow/2 - 1
		prior[k] = 1 / (jumpFlatness + float32(max(distance, -distance)))
		for class := range c {
			pooled[k] += c[class][k]
		}
	}
	general := smoothJumps(&pooled, prior)
	tables := make([]jumpTable, jumpClasses)
	for class := range tables {
		window := smoothJumps(&c[class], general)
		for d := -jumpOrigin; d <= jumpOrigin; d++ {
			near := min(max(d, -jumpWindow/2), jumpWindow/2-1)
			p := mix(window[near+jumpWindow/2], 1.0/jumpWindow, jumpUniform)
			if d != near {
				p *= float32(near*near) / float32(d*d)
			}
			tables[class].Ahead[jumpOrigin+d], tables[class].Back[jumpOrigin-d] = p, p
		}
	}
	return tables
}

func smoothJumps(counts *[jumpWindow]uint64, prior [jumpWindow]float32) (p [jumpWindow]float32) {
	var total, priorTotal float32
	for k, count := range counts {
		total += fromFixed(count)
		priorTotal += prior[k]
	}
	for k, count := range counts {
		p[k] = (fromFixed(count) + jumpSmoothing*prior[k]/priorTotal) / (total + jumpSmoothing)
	}
	return p
}
