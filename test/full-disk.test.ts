// What a command does when its standard output cannot be written.
import { spawnSync } from 'node:child_process'
import { expect, it } from 'vitest'
import { cliInScratch } from './cli'
import { CLI } from './needs'

/** `"$@"` in the script is the command. */
function inShell(script, line) {
  const { options } = cliInScratch()
  return spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI, ...line.split(' ')], {
    ...options,
    encoding: 'utf8',
  })
}

const onLinux = it.runIf(process.platform === 'linux')

onLinux.each(['history --json', 'led detect --fault led-open:0.0', '--version'])(
  '%s says that the disk is full, and exits with 3',
  (line) => {
    const { status, stderr } = inShell('"$@" > /dev/full', line)
    expect([status, stderr]).toEqual([3, expect.stringContaining('standard output: the disk is full')])
  },
)

onLinux('does the same when a file takes only the start of the output', () => {
  const { status, stderr } = inShell('ulimit -f 1; "$@" > plan.yaml', 'plan')
  expect([status, stderr]).toEqual([3, expect.stringContaining('Cannot write to standard output')])
})

onLinux('says nothing of a pipe that its reader has closed', () => {
  expect(inShell('exec > >(true); wait $!; "$@"', 'plan')).toMatchObject({ status: 0, stderr: '' })
})
