package main

func templateSections() []section { return nil }
