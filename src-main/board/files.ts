import { readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { boardProblems } from '@shared/board/check'
import { boardSchema, type Board } from '@shared/board/schema'
import { fittedChips } from '@shared/chips'
import { chipFileSchemas } from '@shared/chips/api'
import { BenchError } from '@shared/errors'
import { chipFor } from '../chips'
import { readUserFile } from '../files/disk'
import { resourcePath } from '../files/paths'
import { formatYaml, MAX_YAML_BYTES, parseYaml, type YamlSource } from '../files/yaml'
import { reviseYaml } from '../files/yaml-revise'

/** A board that is safe to drive, with the files that it names loaded. Their paths start from `folder`. */
export function parseBoard(source: YamlSource, fileName: string, folder?: string): Board {
  const { value: board, errorAt } = parseYaml(source, boardSchema, fileName)
  for (const { key, config } of fittedChips(board)) {
    const schema = chipFileSchemas[key]
    chipFor(key).files?.load(config, {
      folder,
      read: (path) => schema && parseYaml(readUserFile(path, MAX_YAML_BYTES), schema, path).value,
      errorAt: (path, message) => errorAt([key, ...path], message),
    })
  }
  const problem = boardProblems(board).find(({ severity }) => severity === 'error')
  if (problem) throw errorAt(problem.path, problem.message)
  return board
}

export function loadBoard(path: string): Board {
  return parseBoard(readUserFile(path, MAX_YAML_BYTES), path, dirname(path))
}

export const demoBoardPath = (): string => resourcePath('boards', 'demo.yaml')

export function demoBoard(): Board {
  return loadBoard(demoBoardPath())
}

/** The shipped boards, the demo board first. Each is read when its turn comes. */
export function* exampleBoards(): Generator<Board> {
  yield demoBoard()
  for (const file of readdirSync(resourcePath('boards')).sort())
    if (file.endsWith('.yaml') && file !== 'demo.yaml') yield loadBoard(resourcePath('boards', file))
}

/** For a board that did not come from a file. */
export function requireSafeBoard(board: Board): Board {
  const problem = boardProblems(board).find(({ severity }) => severity === 'error')
  if (problem) throw new BenchError('input', `${problem.path.join('.')}: ${problem.message}.`)
  return board
}

function selfContained(board: Board): object {
  const sections = fittedChips(board).map(({ key, config }) => [key, chipFor(key).files?.written(config) ?? config])
  return { ...board, ...Object.fromEntries(sections) }
}

/** One self-contained file. */
export function formatBoard(board: Board): string {
  return formatYaml(selfContained(board))
}

/** The same, for a board that began as this file, whose comments and spelling are kept. */
export function reviseBoard(board: Board, file: Uint8Array, fileName: string): string {
  return reviseYaml(file, fileName, parseYaml(file, boardSchema, fileName).value, selfContained(board))
}
