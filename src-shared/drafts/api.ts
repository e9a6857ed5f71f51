import { z } from 'zod'
import { method } from '../api/method'
import { CHIP_KEYS } from '../chips'
import { planSchema } from '../plans/schema'
import { text } from '../values/schema'

const fields = z.record(z.string(), z.unknown())

const keySchema = z.strictObject({
  productId: z.number().int(),
  /** `product` is its name and serial pattern. A chip's key stands for a glass map that is made in the chip's view. */
  subject: z.enum(['board', 'plan', 'product', ...CHIP_KEYS]),
  /** Tells a chip's maps apart. */
  place: z.string().max(40).optional(),
})

/** An edit from `base` to `value`. Top-level fields that it left alone are in neither. The value may be wrong in any way. */
export const draftSchema = keySchema.extend({ base: fields, value: fields })

/** What a draft of a `product` edits. */
export const productSchema = z.strictObject({ name: text(), serialPattern: planSchema.shape.serialPattern })

export const operatorSchema = z.strictObject({ name: z.string().max(200), simulated: z.boolean() })

export type DraftKey = z.output<typeof keySchema>
export type Draft = z.output<typeof draftSchema>
export type Product = z.output<typeof productSchema>
export type Operator = z.output<typeof operatorSchema>

export interface DraftTopics {
  drafts: {
    /** Every product's edits that are not applied yet. */
    all: Draft[]
    /** What could not be recalled or kept. */
    problems: string[]
  }
  /** What the Board test view offers for the next run. `test.start` is still told both. */
  operator: Operator
}

export const draftMethods = {
  /** Adds an edit to the draft. Only the fields in which `value` differs from `base` change. */
  'drafts.edit': method()(draftSchema),
  /** Settles the fields that were changed elsewhere too, all in favour of one side. */
  'drafts.resolve': method()(keySchema.extend({ keep: z.enum(['mine', 'theirs']) })),
  /** Refuses a draft that has an error or a conflict. A board is applied as by `setup.applyBoard`. */
  'drafts.apply': method()(keySchema),
  'drafts.discard': method()(keySchema),
  'operator.set': method()(operatorSchema.partial()),
}
