import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { Bench } from '../bench/bench'
import { demoBoard } from '../board/files'
import { StationCamera } from './station-camera'

it.skipIf(process.platform === 'win32')("keeps a camera's password from the computer's other users", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
  onTestFinished(() => {
    vi.unstubAllEnvs()
    rmSync(folder, { recursive: true })
  })
  await new StationCamera(new Bench(demoBoard())).choose({
    kind: 'snapshot',
    address: 'http://name:secret@camera.invalid/',
  })
  expect(statSync(join(folder, 'camera.yaml')).mode & 0o077).toBe(0)
})
