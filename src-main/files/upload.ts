import { WorkerClient } from '../threads/client'
import { readYamlTree, type YamlTree } from './yaml-tree'
import type { YamlReader } from './yaml.worker'

/** A file this small is read sooner than a thread starts. */
const SMALL_BYTES = 4096

/** Reads a YAML file that the window sent. The bench's thread stays free meanwhile, to put the outputs off. */
export async function readUpload(base64: string, fileName: string): Promise<YamlTree> {
  const bytes = Buffer.from(base64, 'base64')
  if (bytes.length <= SMALL_BYTES) return readYamlTree(bytes, fileName)
  const reader = new WorkerClient<YamlReader>({ name: 'yaml', loss: `${fileName} could not be read` })
  return JSON.parse(await reader.call('read', bytes, fileName).finally(() => reader.close()))
}
