package main

func reorderSections() []section { return nil }
