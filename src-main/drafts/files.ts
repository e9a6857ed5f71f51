import { join } from 'node:path'
import { z } from 'zod'
import { draftSchema, operatorSchema, type Draft, type Operator } from '@shared/drafts/api'
import { BenchError } from '@shared/errors'
import { formatVersion } from '@shared/values/schema'
import type { StoredFormat } from '../files/stored'
import { Kept } from './kept'

const draftsFileSchema = z.strictObject({ version: formatVersion(1), drafts: z.array(draftSchema) })
const operatorFileSchema = z.strictObject({ version: formatVersion(1), operator: operatorSchema })

/** Not YAML, whose reader would take the `abc` or `007` that was typed for something else. */
function jsonFormat<Value>(field: string, schema: z.ZodObject): StoredFormat<Value> {
  return {
    parse(bytes, path) {
      const { data, error } = schema.safeParse(JSON.parse(new TextDecoder().decode(bytes)))
      if (data) return data[field] as Value
      throw new BenchError('input', `${[path, ...error.issues[0].path].join(': ')}: ${error.issues[0].message}`)
    },
    format: (value) => JSON.stringify({ version: 1, [field]: value }),
  }
}

export function keptDrafts(productId: number): Kept<Draft[]> {
  const name = join('drafts', `${productId}.json`)
  const title = `The changes that were not applied (${name})`
  return new Kept<Draft[]>({ name, title, remedy: 'Make them again.', ...jsonFormat('drafts', draftsFileSchema) }, [])
}

export function keptOperator(): Kept<Operator> {
  const stored = { name: 'operator.json', title: "The operator's name", remedy: 'Type it again in Board test.' }
  return new Kept<Operator>({ ...stored, ...jsonFormat('operator', operatorFileSchema) }, { name: '', simulated: true })
}
