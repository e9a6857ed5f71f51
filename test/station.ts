// The whole service in this process, as a window sees it.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { startService } from '../src-main/station'

/** An empty data folder, for this test alone. */
export function useDataFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-station-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
  onTestFinished(() => {
    vi.unstubAllEnvs()
    rmSync(folder, { recursive: true })
  })
  return folder
}

export async function startStation(options = {}) {
  const service = await startService({ host: 'browser', ...options })
  onTestFinished(() => service.close())
  const topics = () => {
    let all
    service.attach({ send: (text) => (all = JSON.parse(text).topics) }).detach()
    return all
  }
  const call = async (name, input?) => {
    const reply = await service.call(name, input)
    if (!reply.ok) throw new Error(reply.message)
    return reply.output
  }
  /** As a scan does it. Gives the stored run. */
  const test = async (serial) => {
    await call('products.match', { serial })
    await call('test.start', { serial, operator: '', simulatedOperator: false })
    await vi.waitUntil(() => !topics().test.running, { timeout: 60_000, interval: 10 })
    return topics().test.run
  }
  return { bench: service.bench, close: service.close, topics, call, test }
}
