package main

func sentencesSections() []section { return nil }
