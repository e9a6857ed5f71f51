import { fstatSync, writeFileSync } from 'node:fs'
import { caveatLists, type Caveats } from '@shared/board-test/caveats'
import { BenchError, messageOf, type ErrorKind } from '@shared/errors'
import { hex } from '@shared/values/format'
import { causeOf } from '../files/disk'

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
  return `${[text].flat().map(oneLine).join('\n')}\n`
}

/** The exact text, with the characters escaped that JSON itself would let through. */
function printableJson(json: unknown): string {
  return JSON.stringify(json, null, 2).replace(OBEYED, (character) =>
    character === '\n' ? character : `\\u${hex(character.charCodeAt(0), 4)}`,
  )
}

/** A reader such as `head` may close its pipe early. Any other loss is told, whatever the command itself found. */
export function onOutputLost(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') return
  printNote(`pinbench: Cannot write to standard output: ${causeOf(error)}. What it holds is incomplete.`)
  process.once('exit', () => (process.exitCode = EXIT.failed))
}

export function printText(text: string): void {
  const { fd } = process.stdout
  try {
    // Node's own stream takes no notice when a file has room for only a part of what is written.
    if (fstatSync(fd).isFile()) writeFileSync(fd, text)
    else process.stdout.write(text)
  } catch (error) {
    onOutputLost(error)
  }
}

export function printOutcome({ text, json, exitCode = EXIT.done }: Outcome, asJson = false): void {
  printText(asJson ? `${printableJson(json)}\n` : printable(text))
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
