package engine

func treeletMethods() []Method { return nil }
