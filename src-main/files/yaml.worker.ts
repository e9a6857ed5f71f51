import { serveCalls } from '../threads/serve'
import { readYamlTree } from './yaml-tree'

const reader = {
  /** As JSON, because the other thread takes in one string several times faster than many small objects. */
  read: (bytes: Uint8Array, fileName: string): string => JSON.stringify(readYamlTree(bytes, fileName)),
}

export type YamlReader = typeof reader

serveCalls(() => reader)
