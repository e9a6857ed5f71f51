import type { ApiPart } from '@shared/api/method'
import type { testMethods, TestTopics } from '@shared/board-test/api'
import type { Plan } from '@shared/plans/schema'
import { readUpload } from '../files/upload'
import { formatYaml } from '../files/yaml'
import { LiveCoverage } from '../coverage/live-coverage'
import { LiveTest } from './live-test'
import { parsePlan } from '../plans/plan'
import type { ServiceContext } from '../station/context'

export function testPart({ bench, camera, products, store }: ServiceContext): ApiPart<typeof testMethods, TestTopics> {
  const test = new LiveTest(bench, store, () => camera.eyesForTest())
  const coverage = new LiveCoverage(bench, { state: () => products.plan.state() })

  function chosenPlan(): Plan {
    products.requireReady()
    return products.plan.state().plan
  }

  return {
    handlers: {
      'test.start': (request) => products.inTurn(() => test.start(chosenPlan(), request)),
      'test.answer': ({ promptId, yes, wrong }) => test.answer(promptId, { yes, wrong }),
      'test.abort': () => test.abort(),

      'plan.generate': () => products.inTurn((plan) => plan.generate()),
      'plan.update': (input) => products.inTurn((plan) => plan.replace(input.plan)),
      'plan.open': ({ fileName, base64 }) =>
        products.inTurn(async (plan) =>
          plan.open(parsePlan(await readUpload(base64, fileName), fileName, bench.board)),
        ),
      'plan.export': () => formatYaml(chosenPlan()),

      'coverage.run'() {
        products.requireReady()
        return coverage.run()
      },
      'coverage.cancel': () => coverage.cancel(),
    },
    topics: {
      test: () => test.state,
      plan: () => products.plan.state(),
      coverage: () => coverage.state(),
    },
    async close() {
      await Promise.all([test.abort(), coverage.cancel()])
    },
  }
}
