import {
  CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  type Document,
  type ErrorCode,
} from 'yaml'
import { BenchError } from '@shared/errors'
import { decodeText } from './encoding'

export const MAX_YAML_BYTES = 1_000_000
/** Names, values, lists and groups, with every alias written out. A plan of 200 steps with all limits has 27,000. */
const MAX_ITEMS = 30_000
const MAX_ALIAS_USES = 100
const MAX_DEPTH = 20
/** No item needs more words and marks than this, as in `&name [value],`. */
const TOKENS_PER_ITEM = 4

const TOO_MANY = `the file holds more than the limit of ${MAX_ITEMS.toLocaleString('en')} names and values`
const TOO_DEEP = `lists and fields are nested deeper than the limit of ${MAX_DEPTH} levels`
const SYNTAX_ERRORS: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'inside double quotes a backslash has a special meaning. Use single quotes',
  BAD_INDENT: 'this line is not indented like its neighbours, or a bracket before it is not closed',
  BLOCK_AS_IMPLICIT_KEY: 'a line is indented too far, or a text that holds ": " needs quotes around it',
  KEY_OVER_1024_CHARS: "a field's name is longer than the limit of 1,024 characters",
  MULTILINE_IMPLICIT_KEY: 'a field needs a colon and a space after its name, and the indentation of its neighbours',
  MULTIPLE_DOCS: 'a second document starts here. Keep one to a file',
  RESOURCE_EXHAUSTION: TOO_DEEP,
  TAB_AS_INDENT: 'indent with spaces, not tabs',
}

/** The line on which something is written, and likewise its fields or items. */
export interface Lines {
  line: number
  inside?: [name: string, Lines][]
}

/** A file's contents as plain data. Every value is a string until a schema says what it is, so `007` and `no` are kept. */
export interface YamlTree {
  contents: unknown
  lines: Lines
}

type Refuse = (line: number, message: string) => never

export function errorOnLine(fileName: string, line: number, message: string): BenchError {
  return new BenchError('input', `${fileName}, line ${line}: ${message}.`)
}

function refuserFor(fileName: string): Refuse {
  return (line, message) => {
    throw errorOnLine(fileName, line, message)
  }
}

/** Reads text that a person may have typed, on any system, in a time proportional to its length. */
export function readYamlTree(bytes: Uint8Array, fileName: string): YamlTree {
  const { document, lineAt } = readYamlDocument(bytes, fileName)
  return treeOf(document.contents, lineAt, refuserFor(fileName))
}

export function readYamlDocument(
  bytes: Uint8Array,
  fileName: string,
): { document: Document; lineAt(offset: number): number } {
  const refuse = refuserFor(fileName)
  if (bytes.length > MAX_YAML_BYTES) throw new BenchError('input', `${fileName} is larger than the limit of 1 MB.`)
  // Text copied from a web page may have no-break spaces where YAML needs plain ones, and Markdown's fence around it.
  const source = decodeText(bytes)
    .replace(/^[ \u00a0-]*(\w[\w ]*:\u00a0)?/gm, (lead) => lead.replaceAll('\u00a0', ' '))
    .replace(/^```\w* *$/gm, '')
  const badLine = source.split('\n').findIndex((line) => /^[^#]*\uFFFD/.test(line))
  if (badLine >= 0) refuse(badLine + 1, 'this is not UTF-8 or UTF-16 text. Save the file as UTF-8')
  refuseFlood(source, refuse)

  // The library compares every key with every other, so `treeOf` looks for repeats in its place.
  const lineCounter = new LineCounter()
  const document = parseDocument(source, { schema: 'failsafe', lineCounter, prettyErrors: false, uniqueKeys: false })
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line
  const [syntax] = document.errors
  if (syntax) refuse(lineAt(syntax.pos[0]), SYNTAX_ERRORS[syntax.code] ?? `this is not valid YAML: ${syntax.message}`)
  return { document, lineAt }
}

/** Stops at the limit, before the slower work of parsing begins. */
function refuseFlood(source: string, refuse: Refuse): void {
  let [line, values, tokens] = [1, 0, 0]
  for (const token of new Lexer().lex(source)) {
    const type = CST.tokenType(token) ?? ''
    if (type === 'scalar' || type.endsWith('quoted-scalar')) values++
    if (!['space', 'newline', 'comment', 'scalar'].includes(type)) tokens++
    if (values > MAX_ITEMS || tokens > TOKENS_PER_ITEM * MAX_ITEMS) refuse(line, TOO_MANY)
    line += token.split('\n').length - 1
  }
}

function treeOf(root: unknown, lineAt: (offset: number) => number, refuse: Refuse): YamlTree {
  const anchors = new Map<string, { contents: unknown; items: number; uses: number }>()
  let items = 0

  function read(node: unknown, depth: number, parentLine: number): YamlTree {
    const line = isNode(node) && node.range ? lineAt(node.range[0]) : parentLine
    if (depth > MAX_DEPTH) refuse(line, TOO_DEEP)
    const itemsBefore = items++
    const tree = isAlias(node) ? readAlias(node.source, line) : readWritten(node, depth, line)
    if (items > MAX_ITEMS) refuse(line, TOO_MANY)
    if (isNode(node) && node.anchor)
      anchors.set(node.anchor, { contents: tree.contents, items: items - itemsBefore, uses: 0 })
    return tree
  }

  function readAlias(name: string, line: number): YamlTree {
    const anchor =
      anchors.get(name) ?? refuse(line, `*${name} repeats nothing: no &${name} ends before it. If it is text, quote it`)
    if (++anchor.uses > MAX_ALIAS_USES)
      refuse(line, `*${name} is repeated more than the limit of ${MAX_ALIAS_USES} times. Write it out again`)
    items += anchor.items - 1
    return { contents: anchor.contents, lines: { line } }
  }

  function readWritten(node: unknown, depth: number, line: number): YamlTree {
    if (isSeq(node)) {
      const trees = node.items.map((item) => read(item, depth + 1, line))
      const inside = trees.map(({ lines }, index): [string, Lines] => [`${index}`, lines])
      return { contents: trees.map(({ contents }) => contents), lines: { line, inside } }
    }
    if (!isMap(node)) return { contents: isScalar(node) ? node.value : null, lines: { line } }
    const fields = new Map<string, unknown>()
    const inside = node.items.map(({ key, value }): [string, Lines] => {
      const { contents: written, lines: at } = read(key, depth + 1, line)
      const name = typeof written === 'string' ? written : refuse(at.line, 'a field needs a name before its colon')
      if (fields.has(name)) refuse(at.line, `"${name}" is given twice`)
      const { contents, lines } = read(value, depth + 1, at.line)
      fields.set(name, contents)
      return [name, { ...lines, line: at.line }]
    })
    return { contents: Object.fromEntries(fields), lines: { line, inside } }
  }

  return read(root, 0, 1)
}
