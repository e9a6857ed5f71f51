import { z } from 'zod'
import { method } from '../api/method'
import { boardSchema } from '../board/schema'
import { planSchema } from '../plans/schema'
import { text } from '../values/schema'

/** One entry of the bench's library: a board with its plan. */
export interface ProductSummary {
  id: number
  /** Its board's. */
  name: string
  /** Null for the full plan, which follows the board. */
  planName: string | null
  serialPattern: string | null
  /** Why its board could not be read. It cannot be chosen then. */
  problem: string | null
}

export interface ProductsState {
  all: ProductSummary[]
  /** The one that the topics `board` and `plan` show, and that `setup.*`, `plan.*` and `test.*` act on. */
  currentId: number
}

export interface ProductTopics {
  products: ProductsState
}

const id = z.number().int()

export const productMethods = {
  /**
   * Gives what differs in the product's wiring. If anything does, it switches only when `confirmed`, and then leaves
   * hardware disconnected with no pin driven.
   */
  'products.choose': method<{ switched: boolean; wiringChanges: string[] }>()(
    z.strictObject({ id, confirmed: z.boolean().default(false) }),
  ),
  /** The ids of the products that a serial may belong to. It refuses one that belongs to none, and switches nothing. */
  'products.match': method<number[]>()(z.strictObject({ serial: z.string().max(10_000) })),
  /** With its full plan. Without `board`, it copies the current product and its plan, less the serial pattern. */
  'products.add': method<number>()(z.strictObject({ name: text(), board: boardSchema.optional() })),
  'products.rename': method()(z.strictObject({ id, name: text() })),
  /** Null takes any serial. The plan stays as it is, and a generated one goes on following the board. */
  'products.setPattern': method()(
    z.strictObject({ id, serialPattern: planSchema.shape.serialPattern.unwrap().nullable() }),
  ),
  /** Any but the current one. Its files are moved aside, not deleted. */
  'products.remove': method()(z.strictObject({ id })),
  /** As `setup.applyBoard`, but hardware is connected again if the wiring is the same. */
  'products.amend': method()(boardSchema),
}
