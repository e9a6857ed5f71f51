// npm run bench [NAME...]. The 20-minute endurance run is included only when it is named.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { messageOf } from '@shared/errors'
import { significant } from '@shared/values/format'
import type { Figure } from './figure'

function report({ name, value, unit, target, detail }: Figure): void {
  const holds = !target || ('min' in target ? value >= target.min : value <= target.max)
  const goal = target
    ? ` (${'min' in target ? `at least ${target.min}` : `at most ${target.max}`}: ${holds ? 'holds' : 'MISSED'})`
    : ''
  console.log(`  ${name}: ${significant(value)} ${unit}${goal}${detail ? `\n      ${detail}` : ''}`)
  if (!holds) process.exitCode = 1
}

async function main(asked: string[]): Promise<void> {
  const known = readdirSync(__dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? [])
  for (const name of asked.length ? asked : known.filter((each) => each !== 'endurance')) {
    console.log(name)
    try {
      if (!known.includes(name)) throw new Error(`choose from ${known.join(', ')}`)
      const { measure } = await import(pathToFileURL(join(__dirname, `${name}.bench.ts`)).href)
      ;(await measure()).forEach(report)
    } catch (error) {
      console.log(`  not measured: ${messageOf(error)}`)
      process.exitCode = 1
    }
  }
}

void main(process.argv.slice(2))
