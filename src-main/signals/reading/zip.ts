import { gunzipSync, gzipSync } from 'node:zlib'
import { BrokenFile, quoted } from '../capture'

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1')
const DIRECTORY_ENTRY = 0x02014b50
const [STORED, DEFLATED] = [0, 8]
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0])

export interface ZipEntry {
  name: string
  /** Unpacked. `read` never gives, or makes room for, more than this. */
  size: number
  read(): Buffer
}

/** Lists an archive from its directory, without unpacking anything. */
export function zipEntries(zip: Buffer): ZipEntry[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY)
  if (end < 0 || end + 22 > zip.length) throw new BrokenFile('the zip archive is cut short. Save or copy it again')
  const entries: ZipEntry[] = []
  let at = zip.readUInt32LE(end + 16)
  while (at + 46 <= end && zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const record = zip.subarray(at)
    const name = record.toString('utf8', 46, 46 + record.readUInt16LE(28))
    entries.push({ name, size: record.readUInt32LE(24), read: () => unpack(zip, record, name) })
    at += 46 + record.readUInt16LE(28) + record.readUInt16LE(30) + record.readUInt16LE(32)
  }
  if (entries.length < zip.readUInt16LE(end + 10)) throw new BrokenFile("the zip archive's directory is damaged")
  return entries
}

/** gzip ends with the same checksum and size that a zip's directory holds, so zlib can check both. */
function unpack(zip: Buffer, record: Buffer, name: string): Buffer {
  const [method, size, local] = [record.readUInt16LE(10), record.readUInt32LE(24), record.readUInt32LE(42)]
  const trailer = Buffer.concat([record.subarray(16, 20), record.subarray(24, 28)])
  try {
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28)
    const packed = zip.subarray(start, start + record.readUInt32LE(20))
    if (method === STORED && gzipSync(packed, { level: 0 }).subarray(-8).equals(trailer)) return packed
    const chunkSize = Math.max(64, size + 1)
    return gunzipSync(Buffer.concat([GZIP_HEADER, packed, trailer]), { maxOutputLength: size + 1, chunkSize })
  } catch {
    throw new BrokenFile(`${quoted(name)} in the zip archive is damaged. Save or copy the file again`)
  }
}
