import { z } from 'zod'
import { BenchError } from '@shared/errors'
import { formatVersion } from '@shared/values/schema'
import { StoredFile, yamlFormat } from '../files/stored'

const fileSchema = z.strictObject({
  version: formatVersion(1),
  address: z.string().optional(),
  /** In base64, so that no reading of the file can trim it or take it for a number. */
  password: z.string().optional(),
})

/** Both fields are secret, since an address may hold a password too. */
export interface ServerChoice {
  address: string
  password?: string
}

/** Which shared database this station uses, if any. */
export class StationDatabase {
  readonly isFromEnvironment = Boolean(process.env.PINBENCH_DATABASE_URL)
  private readonly file = new StoredFile({
    name: 'database.yaml',
    title: "The shared database's address",
    remedy: 'Enter the address again in Setup.',
    isSecret: true,
    ...yamlFormat(fileSchema),
  })

  /** Also where the choice cannot be read, so that the user is told. */
  get isShared(): boolean {
    return this.isFromEnvironment || Boolean(this.file.problem ?? this.file.value?.address)
  }

  choice(): ServerChoice {
    const { PINBENCH_DATABASE_URL } = process.env
    if (PINBENCH_DATABASE_URL) return { address: PINBENCH_DATABASE_URL }
    const { address, password } = this.file.value ?? {}
    if (address) return { address, password: password && Buffer.from(password, 'base64').toString() }
    throw new BenchError(
      'input',
      'This bench has no shared database. Give its address in Setup, or in PINBENCH_DATABASE_URL.',
    )
  }

  remember(choice?: ServerChoice): Promise<void> {
    const password = choice?.password ? Buffer.from(choice.password).toString('base64') : undefined
    return this.file.write({ version: 1, address: choice?.address, password })
  }
}
