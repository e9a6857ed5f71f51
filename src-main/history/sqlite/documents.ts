import { createHash } from 'node:crypto'
import type { Connection } from './connection'

export function documentOf(value: object): { sha256: string; json: string } {
  const json = JSON.stringify(value)
  return { sha256: createHash('sha256').update(json).digest('hex'), json }
}

/** Stores a plan, a board or a list, unless the same one is there already. */
export function documentId(db: Connection, value: object): number {
  const { sha256, json } = documentOf(value)
  const stored = db.first<{ id: number }>('SELECT id FROM documents WHERE sha256 = ?', sha256)
  return (stored ?? db.run('INSERT INTO documents VALUES (NULL, ?, ?)', sha256, json)).id
}

export type DocumentReader = <Document>(id: number) => Document

/** Reads each document once, however many runs share it. */
export function documentReader(db: Connection): DocumentReader {
  const known = new Map<number, unknown>()
  return <Document>(id: number): Document => {
    if (!known.has(id))
      known.set(id, JSON.parse(db.all<{ json: string }>('SELECT json FROM documents WHERE id = ?', id)[0].json))
    return known.get(id) as Document
  }
}
