// Package learn holds the learning methods that know nothing of translation:
// they see numbers, and never a store or a language.
//
// [WordClasses] groups words by the company they keep, with the exchange
// algorithm (Kneser and Ney 1993), for language models over classes.
//
// [GrowTree] learns a decision tree over numbers and categories, with smoothed
// probabilities of the classes at its leaves.
//
// [PerceptronTrainer] learns a [Perceptron], the linear classifier over hashed
// features behind tagging and parsing.
//
// [MaxEnt] weighs features so that a log-linear model picks the right candidates from lists.
package learn
