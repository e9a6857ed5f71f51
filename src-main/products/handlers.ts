import type { ApiPart } from '@shared/api/method'
import type { productMethods, ProductTopics } from '@shared/products/api'
import type { ServiceContext } from '../station/context'
import { productsFor } from './match'

export function productsPart({ bench, products }: ServiceContext): ApiPart<typeof productMethods, ProductTopics> {
  return {
    handlers: {
      'products.choose': ({ id, confirmed }) => products.choose(id, confirmed),
      'products.match'({ serial }) {
        // A slow pattern must not hold up a test that is running.
        bench.requireFree()
        products.chosenPlan()
        return productsFor(serial, products.state())
      },
      'products.add': ({ name, board }) => products.add(name, board),
      'products.rename': ({ id, name }) => products.rename(id, name),
      'products.setPattern': ({ id, serialPattern }) => products.setPattern(id, serialPattern ?? undefined),
      'products.remove': ({ id }) => products.remove(id),
      'products.amend': (board) => products.amend(board),
    },
    topics: { products: () => products.state() },
  }
}
