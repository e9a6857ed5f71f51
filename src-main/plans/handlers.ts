import type { ApiPart } from '@shared/api/method'
import type { planMethods, PlanTopics } from '@shared/plans/api'
import { readUpload } from '../files/upload'
import { formatYaml } from '../files/yaml'
import type { ServiceContext } from '../station/context'
import { parsePlan } from './plan'

export function planPart({ bench, products }: ServiceContext): ApiPart<typeof planMethods, PlanTopics> {
  return {
    handlers: {
      'plan.generate': () => products.inTurn((plan) => plan.generate()),
      'plan.update': (input) => products.inTurn((plan) => plan.replace(input.plan)),
      async 'plan.open'({ fileName, base64 }) {
        const file = await readUpload(base64, fileName)
        await products.inTurn((plan) => plan.open(parsePlan(file, fileName, bench.board)))
      },
      'plan.export': () => formatYaml(products.chosenPlan().plan),
    },
    topics: { plan: () => products.plan.state() },
  }
}
