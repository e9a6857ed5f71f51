import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Board } from '@shared/board/schema'
import type { Answer, Prompt, PromptPicture } from '@shared/board-test/run'
import type { ChipConfig } from '@shared/chips/facts'
import { promptsFor } from '../../chips'
import { replaceFile } from '../../files/disk'
import { dataDir } from '../../files/paths'
import type { Operator } from '../../plans/operator'
import type { SimulatedBoard } from '../../simulation/board'
import { oneLine, printNote } from '../../terminal/output'

/** One line from the terminal; null at its end or on an abort. */
function readLine(prompt: string, abort: AbortSignal): Promise<string | null> {
  if (process.stdin.readableEnded) return Promise.resolve(null)
  // Left in line mode, so that Ctrl-C still raises SIGINT.
  const lines = createInterface({ input: process.stdin, terminal: false, signal: abort })
  process.stderr.write(oneLine(prompt))
  return new Promise<string | null>((resolve) =>
    lines.once('line', resolve).once('close', () => resolve(null)),
  ).finally(() => lines.close())
}

async function askWhere(board: Board, picture: PromptPicture | undefined, abort: AbortSignal): Promise<Answer> {
  const choice = picture && promptsFor(picture).spellings?.(picture, board[picture.kind] as ChipConfig)
  while (choice) {
    const line = (await readLine(`Which are wrong (${choice.hint})? Enter skips: `, abort)) ?? ''
    const words = line
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean)
    const unknown = words.find((word) => !choice.places.has(word))
    if (!unknown) return { yes: false, wrong: words.flatMap((word) => choice.places.get(word) ?? []) }
    printNote(`This board has no "${unknown}".`)
  }
  return { yes: false, wrong: [] }
}

function printPicture(caption: string, board: Board, picture?: PromptPicture): void {
  if (!picture) return
  const lines = promptsFor(picture).draw(picture, board[picture.kind] as ChipConfig)
  printNote(['', caption, ...lines, ''].map((line) => `    ${line}`.trimEnd()))
}

async function printDoubt({ why, jpeg }: NonNullable<Prompt['doubt']>): Promise<void> {
  printNote(why)
  if (!jpeg) return
  const path = join(dataDir(), 'camera.jpg')
  await replaceFile(path, Buffer.from(jpeg, 'base64'))
  printNote(`What it saw is in ${path}`)
}

function shownPicture(expected: PromptPicture, models: SimulatedBoard): PromptPicture | undefined {
  return promptsFor(expected).shown?.(expected, models.model(expected.kind)?.state())
}

/** `simulated` is given when there is no real board to look at, so that it is drawn too. */
export function terminalOperator(board: Board, simulated?: () => SimulatedBoard): Operator {
  return async ({ question, picture, doubt }, { abort }) => {
    if (doubt) await printDoubt(doubt)
    printPicture('The board should show:', board, picture)
    printPicture('The simulated board shows:', board, picture && simulated && shownPicture(picture, simulated()))
    for (;;) {
      const line = await readLine(`${question} [y/n] `, abort)
      if (line === null) return null
      if (/^y(es)?$/i.test(line.trim())) return { yes: true, wrong: [] }
      if (/^no?$/i.test(line.trim())) return askWhere(board, picture, abort)
    }
  }
}
