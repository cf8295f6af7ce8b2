package main

func clauseSections() []section { return nil }
