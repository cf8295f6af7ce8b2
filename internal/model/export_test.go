package model

// LearnInBatches lets a test that trains a memory, and so lies outside this package,
// choose the size of a batch.
var LearnInBatches = learnInBatches
