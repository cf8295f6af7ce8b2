package main

func coverageSections() []section { return nil }
