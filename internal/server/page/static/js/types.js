// The shapes that the API sends, as far as the page uses them. openapi.yaml has them whole.

/**
 * @typedef {{from: string, to: string}} Direction
 * @typedef {Direction & {examples: number, trained: boolean}} Memory
 * @typedef {{memories: Memory[], read_only: boolean}} Info
 * @typedef {{name: string, summary: string, own_models: boolean}} Engine
 * @typedef {{start: number, end: number}} Range in bytes of UTF-8
 * @typedef {{source: string, target: string}} Pair
 * @typedef {Pair & {id: number, origin: string, context?: string, date?: string}} Example
 * @typedef {{source: string, query: string, source_at: number, query_at: number}} Edit
 * @typedef {Example & {score: number, penalty?: number, edits: Edit[]}} Match
 * @typedef {Example & {source_marks?: Range[], target_marks?: Range[], source_aligned?: Range[], target_aligned?: Range[]}} Hit
 */

/**
 * @typedef {object} Span
 * @property {string} text
 * @property {number} start
 * @property {number} end
 * @property {string} source
 * @property {number} source_start
 * @property {number} source_end
 * @property {number[]} examples
 * @property {boolean} [dictionary]
 * @property {{example: number, source: Range[], target: Range[]}[]} [marks]
 * @property {number[]} [analogy]
 */

/**
 * @typedef {object} Translation
 * @property {string} input
 * @property {string} text
 * @property {string} engine
 * @property {number} confidence
 * @property {Example[]} examples
 * @property {Span[]} spans
 * @property {string[]} unknown
 */

/**
 * @typedef {{error: string, code: string}} Refusal
 * @typedef {Record<string, number> | null} Skipped counts by reason
 * @typedef {{added: number, duplicates: number, skipped: Skipped}} ImportReport
 * @typedef {{pairs: number, skipped: Skipped}} TrainReport
 * @typedef {Record<"segments" | "in_context" | "exact" | "machine" | "untranslated" | "left_alone", number>} DocumentReport
 * @typedef {{state: string, step: string, done: number, total: number, error?: Refusal, report?: TrainReport}} Status
 * @typedef {{signal: AbortSignal, progress: (step: string, done: number, total: number) => void}} Watch how the page follows and stops long work
 */

export {};
