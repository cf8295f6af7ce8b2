package phrase

// ForwardScore is the place of log p(target | source) among a phrase's scores, for a caller
// that mixes the translations of several models.
const ForwardScore = forward
