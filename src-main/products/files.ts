// Where the library is in the data folder. Product 1 is the board and plan that a bench with one product has always kept.
import { existsSync, readdirSync, renameSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import type { Board } from '@shared/board/schema'
import { BenchError } from '@shared/errors'
import { formatVersion } from '@shared/values/schema'
import { demoBoard, formatBoard, parseBoard } from '../board/files'
import { causeOf, makeFolder } from '../files/disk'
import { dataDir } from '../files/paths'
import { StoredFile, yamlFormat } from '../files/stored'
import { PLAN_FILE } from '../plans/current-plan'

const FIRST = 1
const BOARD_FILE = 'board.yaml'
const PRODUCTS = 'products'

/** The folders say which products there are, so damage to this file loses none of them. */
const librarySchema = z.strictObject({ version: formatVersion(1), current: z.number().int() })

export function libraryFile(): StoredFile<z.output<typeof librarySchema>> {
  return new StoredFile({
    name: 'library.yaml',
    title: 'The choice of product',
    remedy: 'Until that is mended or deleted, the choice is not remembered.',
    ...yamlFormat(librarySchema),
  })
}

/** Within the data folder. */
export function folderOf(id: number): string {
  return id === FIRST ? '' : join(PRODUCTS, `${id}`)
}

export function boardFile(id: number): StoredFile<Board> {
  return new StoredFile({
    name: join(folderOf(id), BOARD_FILE),
    title: 'The remembered board',
    remedy: 'Mend the file, or open or describe the board again in Setup.',
    parse: parseBoard,
    format: formatBoard,
  })
}

function numberedFolders(): number[] {
  const folder = join(dataDir(), PRODUCTS)
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : []
  return names.filter((name) => /^[1-9]\d{0,8}$/.test(name)).map(Number)
}

/** In the order that they were added. An empty data folder has the first, with the demo board. */
export function storedIds(): number[] {
  const ids = [...new Set([FIRST, ...numberedFolders()])].filter((id) =>
    existsSync(join(dataDir(), folderOf(id), BOARD_FILE)),
  )
  return ids.length ? ids.sort((a, b) => a - b) : [FIRST]
}

export function unusedId(): number {
  return Math.max(FIRST, ...numberedFolders()) + 1
}

/** The product that was last on the bench; undefined if that is not known. */
export function lastChosenId(file = libraryFile(), ids = storedIds()): number | undefined {
  if (file.problem) return undefined
  const current = file.value?.current
  if (current === undefined) return ids.length === 1 ? ids[0] : undefined
  return ids.includes(current) ? current : undefined
}

/** The board that the app starts with. Where it only stands in for an unknown one, the library lets nothing use it. */
export function rememberedBoard(): Board {
  const file = boardFile(lastChosenId() ?? storedIds()[0])
  return (file.problem ? undefined : file.value) ?? demoBoard()
}

export function moveAside(id: number): void {
  const aside = join(dataDir(), PRODUCTS, `removed-${Date.now()}-${id}`)
  try {
    makeFolder(aside)
    // The board goes first: a product must never come back with its plan missing.
    for (const name of [BOARD_FILE, PLAN_FILE]) {
      const path = join(dataDir(), folderOf(id), name)
      if (existsSync(path)) renameSync(path, join(aside, name))
    }
  } catch (error) {
    throw new BenchError('storage', `Cannot move the product's files to ${aside}: ${causeOf(error)}.`)
  }
}
