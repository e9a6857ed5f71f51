import type { ApiPart } from '@shared/api/method'
import type { testMethods, TestTopics } from '@shared/board-test/api'
import type { ServiceContext } from '../station/context'
import { LiveTest } from './live-test'

export function testPart({
  bench,
  camera,
  products,
  records,
}: ServiceContext): ApiPart<typeof testMethods, TestTopics> {
  const test = new LiveTest(bench, records, camera)
  return {
    handlers: {
      'test.start': (request) => products.inTurn(() => test.start(products.chosenPlan().plan, request)),
      'test.answer': ({ promptId, yes, wrong }) => test.answer(promptId, { yes, wrong }),
      'test.abort': () => test.abort(),
    },
    topics: { test: () => test.state },
    close: () => test.abort(),
  }
}
