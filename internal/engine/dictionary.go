package engine

func dictionaryMethods() []Method { return nil }
