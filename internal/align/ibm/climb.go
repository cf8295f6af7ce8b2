package ibm

import "github.com/precedent-mt/precedent/internal/numeric"

// Hill climbing, after Och and Ney (2003). Two matrices hold what each move and each swap
// would gain, and a step makes only a few of their rows and columns stale. Model 4's
// jumps are not in the matrices, since they depend on the neighbouring cepts. They are
// worked out only for a change that could matter even if all the jumps it touches became
// certain, which rules out most changes and loses nothing.

// A climber searches the alignments of one pair. All its scores are logarithms.
type climber struct {
	cepts
	model *Model
	pair  Pair

	englishPlaces, frenchPlaces []place

	links        []float32 // by French word and cept, the part of the score that depends on that link alone
	grow, shrink []float32 // by cept, the gain in fertility from one word more or fewer
	moves        []float32 // by French word and cept
	swaps        []float32 // by French word and earlier French word
	jumpScores   []float32 // by cept
	slack        []float32 // by cept, the most that the jumps could gain from a change to it
	effort       int       // how many words' jumps have been weighed for this pair
}

// reset makes room for a pair. The caller then fills links with translation probabilities.
func (c *climber) reset(p Pair) {
	l, m := len(p.English)+1, len(p.French)
	c.pair, c.effort = p, 0
	c.englishPlaces, c.frenchPlaces = places(c.englishPlaces, l-1), places(c.frenchPlaces, m)
	c.english, c.french = numeric.Resized(c.english, l), numeric.Resized(c.french, m)
	c.owner, c.next = numeric.Resized(c.owner, m), numeric.Resized(c.next, m)
	c.links, c.moves, c.swaps = numeric.Resized(c.links, m*l), numeric.Resized(c.moves, m*l), numeric.Resized(c.swaps, m*m)
	c.grow, c.shrink = numeric.Resized(c.grow, l), numeric.Resized(c.shrink, l)
	c.jumpScores, c.slack = numeric.Resized(c.jumpScores, l), numeric.Zeroed(c.slack, l)
	c.english[0] = cept{first: none}
	for i, word := range p.English {
		c.english[i+1] = cept{first: none, class: classOf(c.model.englishClasses, word)}
	}
	for j, word := range p.French {
		c.french[j] = classOf(c.model.frenchClasses, word)
	}
}

func (c *climber) linksOf(j int) []float32 { return c.links[j*len(c.grow):][:len(c.grow)] }

// search finds the model's best alignment, as far as it can.
func (c *climber) search() {
	c.start()
	if c.model.settings.Number < 3 {
		return
	}
	c.fillMatrices()
	for range 2 * len(c.owner) { // far more steps than real sentences take
		best := change{word: none}
		c.neighbours(leastGain, func(ch change, gain float32) float32 {
			best = ch
			return gain
		})
		if best.word == none || c.effort > mostEffort {
			return
		}
		c.refresh(c.apply(best).to, best.to)
	}
}

// start takes the best alignment of Model 2, or of Model 1 if that is all there is, and
// adds the model's own position probabilities to the links.
func (c *climber) start() {
	s := &c.model.settings
	for j, french := range c.frenchPlaces {
		links := c.linksOf(j)
		best, top := 0, links[0]+s.Unlinked
		if s.Number == 2 {
			links[0] = top
		}
		for i, english := range c.englishPlaces {
			score := links[i+1]
			if s.Number > 1 {
				score += s.Linked + c.model.alignment.given(french)[english.slot] + english.logShare
			}
			if score > top {
				best, top = i+1, score
			}
			switch s.Number {
			case 2:
				links[i+1] = score
			case 3:
				links[i+1] += c.model.placement.given(english)[french.slot] + french.logShare
			}
		}
		c.attach(j, best)
	}
}

// fertility returns the part of the score that depends on a cept's having n words.
func (c *climber) fertility(i, n int) float32 {
	switch number := c.model.settings.Number; {
	case number < 3:
		return 0
	case i == 0:
		return c.model.emptyFertility(n, len(c.owner))
	case number == 3 && n > 1:
		return c.model.fertility(c.pair.English[i-1], n) + logFactorial(n)
	}
	return c.model.fertility(c.pair.English[i-1], n)
}

func (c *climber) fillMatrices() {
	for i := range c.grow {
		c.weighFertility(i)
	}
	for j := range c.owner {
		c.weighWord(j, j)
	}
	c.weighJumps()
}

// refresh brings the matrices up to date after a change to two cepts.
func (c *climber) refresh(a, b int) {
	c.weighFertility(a)
	c.weighFertility(b)
	for j, owner := range c.owner {
		if owner == a || owner == b {
			c.weighWord(j, len(c.owner))
		} else {
			c.weighMove(j, a)
			c.weighMove(j, b)
		}
	}
	c.weighJumps()
}

func (c *climber) weighFertility(i int) {
	n := c.english[i].fertility
	now := c.fertility(i, n)
	c.grow[i], c.shrink[i] = c.fertility(i, n+1)-now, c.fertility(i, max(0, n-1))-now
}

func (c *climber) weighMove(j, to int) {
	links, from := c.linksOf(j), c.owner[j]
	c.moves[j*len(links)+to] = links[to] - links[from] + c.grow[to] + c.shrink[from]
}

// weighWord fills in a French word's moves, and its swaps with the first few words.
func (c *climber) weighWord(j, partners int) {
	links, from := c.linksOf(j), c.owner[j]
	for to := range links {
		c.weighMove(j, to)
	}
	for k, to := range c.owner[:partners] {
		other := c.linksOf(k)
		c.swaps[max(j, k)*len(c.owner)+min(j, k)] = (links[to] - links[from]) + (other[from] - other[to])
	}
}

func (c *climber) weighJumps() {
	if c.model.settings.Number < 4 {
		return
	}
	var follower float32
	for i := len(c.slack) - 1; i > 0; i-- {
		c.jumpScores[i] = c.jumpScore(i)
		c.slack[i] = -c.jumpScores[i] - follower
		if c.english[i].fertility > 0 {
			follower = c.jumpScores[i]
		}
	}
	c.jumpScores[0] = 0
}

func (c *climber) jumpScore(i int) (score float32) {
	for row, offset := range c.jumps(i) {
		score += c.model.jump(row, offset)
	}
	return score
}

// jumpGain returns what a change does to Model 4's distortion.
func (c *climber) jumpGain(ch change) (gain float32) {
	var room [4]int
	touched := c.touched(ch, &room)
	undo := c.apply(ch)
	for _, i := range touched {
		gain += c.jumpScore(i) - c.jumpScores[i]
		c.effort += c.english[i].fertility
	}
	c.apply(undo)
	return gain
}

// neighbours visits the changes that gain more than least. Each visit returns the new least.
func (c *climber) neighbours(least float32, visit func(ch change, gain float32) float32) {
	consider := func(ch change, gain float32) float32 {
		if c.model.settings.Number == 4 {
			gain += c.jumpGain(ch)
		}
		if gain > least {
			return visit(ch, gain)
		}
		return least
	}
	slack := c.slack
	for j, from := range c.owner {
		for to, gain := range c.moves[j*len(slack):][:len(slack)] {
			if gain+slack[from]+slack[to] > least && to != from {
				least = consider(change{j, to, none}, gain)
			}
		}
		for k, gain := range c.swaps[j*len(c.owner):][:j] {
			if to := c.owner[k]; gain+slack[from]+slack[to] > least && to != from {
				least = consider(change{j, to, k}, gain)
			}
		}
	}
}
