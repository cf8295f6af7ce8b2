package main

func studySections() []section { return nil }
