import { createRequire } from 'node:module'
import type Database from 'libsql'
import { BenchError, messageOf } from '@shared/errors'

const VC_RUNTIME_URL = 'https://aka.ms/vs/17/release/vc_redist.x64.exe'

/** What to do when libsql's binary does not load. */
export function loadAdvice({ platform, arch }: Pick<NodeJS.Process, 'platform' | 'arch'>): string {
  if (platform !== 'win32') return 'Install Pinbench again, on this computer'
  if (arch !== 'x64') return 'On Windows it needs the x64 build of Node, on an Arm computer too'
  return `Install the Microsoft Visual C++ runtime from ${VC_RUNTIME_URL}, and start Pinbench again`
}

/** Loaded here and not imported, so that a system which cannot load it is told what to do. */
function loadLibsql(): typeof Database {
  try {
    return createRequire(__filename)('libsql') as typeof Database
  } catch (error) {
    const [cause] = messageOf(error).split(/\r?\n/)
    throw new BenchError(
      'storage',
      `No board can be tested, because the library that keeps the records did not load. ${loadAdvice(process)}. (${cause})`,
    )
  }
}

export function openDatabase(path: string, options?: Database.Options): Database.Database {
  return new (loadLibsql())(path, options)
}
