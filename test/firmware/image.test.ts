import { spawnSync } from 'node:child_process'
import { appendFileSync, cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { resourcePath } from '../../src-main/files/paths'
import { has } from '../needs'
import { IS_FULL_RUN } from '../samples'

const check = (folder: string) =>
  spawnSync(process.execPath, [join(folder, 'build.mjs'), '--check'], { encoding: 'utf8' })

describe.runIf(IS_FULL_RUN && has('avr-gcc'))('the committed image', () => {
  it('is what its sources build', () => {
    expect(check(resourcePath('firmware'))).toMatchObject({ status: 0, stderr: '' })
  })

  it('is stale once a source has changed', () => {
    const folder = mkdtempSync(join(tmpdir(), 'pinbench-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    cpSync(resourcePath('firmware'), folder, { recursive: true })
    appendFileSync(join(folder, 'protocol.h'), '#define UNUSED\n')
    expect(check(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('is stale') })
  })
})
