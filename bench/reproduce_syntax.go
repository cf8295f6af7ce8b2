package main

func syntaxSections() []section { return nil }
