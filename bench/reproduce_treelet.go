package main

func treeletSections() []section { return nil }
