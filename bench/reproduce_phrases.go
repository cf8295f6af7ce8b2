package main

func phrasesSections() []section { return nil }
