package engine

func templateMethods() []Method { return nil }
