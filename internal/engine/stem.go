package engine

func stemMethods() []Method { return nil }
