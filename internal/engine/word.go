package engine

func wordMethods() []Method { return nil }
