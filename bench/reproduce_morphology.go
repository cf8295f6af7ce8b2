package main

func morphologySections() []section { return nil }
