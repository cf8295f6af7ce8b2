package engine

func cascadeMethods() []Method { return nil }
