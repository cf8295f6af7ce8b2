package main

func cascadeSections() []section { return nil }
