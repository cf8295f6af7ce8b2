package main

func dictionarySections() []section { return nil }
