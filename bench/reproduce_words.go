package main

func wordsSections() []section { return nil }
