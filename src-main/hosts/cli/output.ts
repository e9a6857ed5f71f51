import { caveatLists, type Caveats } from '@shared/caveats'
import { BenchError, messageOf, type ErrorKind } from '@shared/errors'
import { hex } from '@shared/format'

export const EXIT = { done: 0, found: 1, badInput: 2, failed: 3 }

const EXIT_BY_KIND: Record<ErrorKind, number> = {
  input: EXIT.badInput,
  unsupported: EXIT.badInput,
  link: EXIT.failed,
  storage: EXIT.failed,
  aborted: EXIT.failed,
}

/** One line, or a list of lines. Nothing inside a string ever starts a line, so no user's text can forge one. */
export type Lines = string | string[]

/** What a command has to say, for a person and for a script. */
export interface Outcome {
  text: Lines
  json: unknown
  exitCode?: number
}

/** What a terminal would obey: control characters, line separators, and the marks that reorder a line. */
const OBEYED = /[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu

export function oneLine(text: string): string {
  return text.replace(OBEYED, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'))
}

/** With a line end after each line. */
function printable(text: Lines): string {
  const lines = typeof text === 'string' ? [text] : text
  // A capture gives many thousands of lines, and one search of them all is quicker than one of each.
  const whole = lines.concat('').join('\n')
  return whole.match(OBEYED)?.length === lines.length ? whole : `${lines.map(oneLine).join('\n')}\n`
}

/** The exact text, with the characters escaped that JSON itself would let through. */
function printableJson(json: unknown): string {
  return JSON.stringify(json, null, 2).replace(OBEYED, (character) =>
    character === '\n' ? character : `\\u${hex(character.charCodeAt(0), 4)}`,
  )
}

export function printOutcome({ text, json, exitCode = EXIT.done }: Outcome, asJson = false): void {
  process.stdout.write(asJson ? `${printableJson(json)}\n` : printable(text))
  process.exitCode = exitCode
}

/** Progress, warnings and errors go to standard error. */
export function printNote(text: Lines): void {
  process.stderr.write(printable(text))
}

const warned = new Set<string>()

/** Each once, however often a command reads its board. */
export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) if (!warned.has(warning) && warned.add(warning)) printNote(`Warning: ${warning}`)
}

export function caveatLines(run: Caveats): string[] {
  return caveatLists(run).flatMap(({ heading, entries }) => [
    '',
    `${heading}:`,
    ...entries.map((each) => `  - ${each}`),
  ])
}

export function printError(error: unknown): void {
  printNote(`pinbench: ${messageOf(error)}`)
  process.exitCode = error instanceof BenchError ? EXIT_BY_KIND[error.kind] : EXIT.failed
}
