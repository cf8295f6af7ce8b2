package main

func lexiconSections() []section { return nil }
