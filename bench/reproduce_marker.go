package main

func markerSections() []section { return nil }
