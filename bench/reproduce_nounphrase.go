package main

func nounphraseSections() []section { return nil }
