import { messageOf } from '@shared/errors'
import { StoredFile, type Stored } from '../files/stored'

/**
 * A value that changes at each keystroke. It changes at once, and follows to its file off the bench's thread.
 * Changes that come during a write share the next one.
 */
export class Kept<Value> {
  private readonly file: StoredFile<Value>
  private current: Value
  private failure: string | null = null
  private writing?: Promise<void>

  constructor(stored: Stored<Value>, blank: Value) {
    this.file = new StoredFile(stored)
    this.current = this.file.problem ? blank : (this.file.value ?? blank)
  }

  get value(): Value {
    return this.current
  }

  get problem(): string | null {
    return this.failure ?? this.file.problem
  }

  set(value: Value): void {
    this.current = value
    this.writing ??= this.write()
  }

  /** Resolves once the file is up to date, or `problem` says why it is not. */
  async flush(): Promise<void> {
    if (this.failure) this.writing ??= this.write()
    await this.writing
  }

  private async write(): Promise<void> {
    let written: Value
    do {
      written = this.current
      this.failure = await this.file.write(written).then(
        () => null,
        (error) => `What you have typed will be lost when Pinbench stops. ${messageOf(error)}`,
      )
    } while (written !== this.current)
    this.writing = undefined
  }
}
