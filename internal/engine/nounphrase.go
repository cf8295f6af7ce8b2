package engine

func nounphraseMethods() []Method { return nil }
