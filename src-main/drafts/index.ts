import type { Draft, DraftKey } from '@shared/drafts/api'
import { difference, isSame, merge, type Merged } from '@shared/drafts/merge'
import { BenchError } from '@shared/errors'
import type { Bench } from '../bench/bench'
import { MAX_YAML_BYTES } from '../files/yaml'
import type { ProductLibrary } from '../products/library'
import { keptDrafts } from './files'
import type { Kept } from './kept'
import { subjectOf } from './subjects'

/** Leaves room for the file's own fields. */
const MAX_BYTES = MAX_YAML_BYTES - 100

const isOf = (key: DraftKey) => (draft: Draft) => draft.subject === key.subject && draft.place === key.place

/** Each product's edits that are not applied yet. A draft follows what it edits as that changes, field by field. */
export class Drafts {
  private readonly files = new Map<number, Kept<Draft[]>>()

  constructor(
    private readonly bench: Bench,
    private readonly products: ProductLibrary,
  ) {}

  /** A draft whose changes have all been made some other way is dropped. */
  all(): Draft[] {
    return this.productFiles().flatMap((file) => {
      for (const draft of file.value) {
        const applied = this.applied(draft)
        if (applied) this.keep(draft, merge(draft.base, draft.value, applied))
      }
      return file.value
    })
  }

  problems(): string[] {
    return this.productFiles().flatMap(({ problem }) => problem ?? [])
  }

  /** Another window may have typed into the same draft. In the same field, the later edit counts. */
  edit(edit: Draft): void {
    const { base, value } = this.merged(edit)
    this.keep(edit, { base, value: merge(edit.base, edit.value, value).value })
  }

  resolve(key: DraftKey, keep: 'mine' | 'theirs'): void {
    const { base, value } = this.merged(key)
    const applied = this.inForce(key)
    this.keep(key, { base: applied, value: keep === 'mine' ? value : merge(base, applied, value).value })
  }

  async apply(key: DraftKey): Promise<void> {
    let sent = {}
    await subjectOf(key, this.bench, this.products).apply(() => {
      const { value, conflicts } = this.merged(key)
      if (conflicts.length)
        throw new BenchError('input', 'Some of these fields were changed elsewhere too. Choose which values to keep.')
      return (sent = value)
    })
    // What was typed meanwhile is an edit of what was sent.
    if (this.applied(key)) this.keep(key, { base: sent, value: this.merged(key).value })
    else this.discard(key)
  }

  discard(key: DraftKey): void {
    this.keep(key, { base: {}, value: {} })
  }

  async flush(): Promise<void> {
    await Promise.all([...this.files.values()].map((file) => file.flush()))
  }

  private applied(key: DraftKey): object | undefined {
    return subjectOf(key, this.bench, this.products).applied()
  }

  private inForce(key: DraftKey): object {
    const applied = this.applied(key)
    if (applied) return applied
    throw new BenchError('input', 'Another product is on the bench. Choose this one again to go on with its changes.')
  }

  private merged(key: DraftKey): Merged<object> {
    const { base = {}, value = {} } = this.fileOf(key.productId).value.find(isOf(key)) ?? {}
    return merge(base, value, this.inForce(key))
  }

  private keep(key: DraftKey, { base, value }: { base: object; value: object }): void {
    const { productId, subject, place } = key
    const file = this.fileOf(productId)
    const draft = isSame(base, value) ? undefined : { productId, subject, place, ...difference(base, value) }
    if (isSame(draft, file.value.find(isOf(key)))) return
    const drafts = [...file.value.filter((each) => !isOf(key)(each)), ...(draft ? [draft] : [])]
    if (Buffer.byteLength(JSON.stringify(drafts)) > MAX_BYTES)
      throw new BenchError('input', "A product's changes may take 1 MB. Apply or discard some of them first.")
    file.set(drafts)
  }

  private productFiles(): Kept<Draft[]>[] {
    return this.products.state().all.map(({ id }) => this.files.get(id) ?? this.fileOf(id))
  }

  private fileOf(productId: number): Kept<Draft[]> {
    if (!this.products.state().all.some(({ id }) => id === productId))
      throw new BenchError('input', `The library has no product ${productId}.`)
    const file = this.files.get(productId) ?? keptDrafts(productId)
    this.files.set(productId, file)
    return file
  }
}
