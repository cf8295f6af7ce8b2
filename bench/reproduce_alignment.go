package main

func alignmentSections() []section { return nil }
