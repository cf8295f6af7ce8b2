package engine

func markerMethods() []Method { return nil }
