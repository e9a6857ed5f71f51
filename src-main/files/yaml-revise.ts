import { isDeepStrictEqual } from 'node:util'
import { isMap, isNode, isScalar, isSeq, parseDocument, type Node } from 'yaml'
import { looseName } from './coerce'
import { formatYaml } from './yaml'
import { readYamlDocument } from './yaml-tree'

const isFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function revised(node: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(before, after)) return node
  if (isMap(node) && isFields(before) && isFields(after)) {
    for (const [name, value] of Object.entries(after)) {
      if (value === undefined || isDeepStrictEqual(before[name], value)) continue
      const pair = node.items.find(({ key }) => isScalar(key) && looseName(`${key.value}`) === looseName(name))
      if (pair) pair.value = revised(pair.value, before[name], value)
      else node.add({ key: name, value: revised(undefined, undefined, value) })
    }
    return node
  }
  if (isSeq(node) && Array.isArray(before) && Array.isArray(after) && node.items.length === after.length) {
    node.items = node.items.map((item, index) => revised(item, before[index], after[index]))
    return node
  }
  const fresh = parseDocument(formatYaml({ after }), { schema: 'failsafe' }).get('after', true) as Node
  const { comment, commentBefore } = isNode(node) ? node : fresh
  return Object.assign(fresh, { comment, commentBefore })
}

/**
 * A person's file that reads as `before`, with all that is new or different in `after` written into it. Its comments,
 * its order and its spelling of every other value stay.
 */
export function reviseYaml(bytes: Uint8Array, fileName: string, before: object, after: object): string {
  const { document } = readYamlDocument(bytes, fileName)
  revised(document.contents, before, after)
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true })
}
