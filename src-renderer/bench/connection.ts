import type { Target } from '@shared/bench/api'
import { isAborted, messageOf } from '@shared/errors'
import { attempt, notify } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'

async function connect(target: Target): Promise<void> {
  await attempt(() => call('bench.connect', target))
}

export function connectSimulation(): Promise<void> {
  return connect({ adapter: 'sim' })
}

/** The remembered adapter, since its old port may now be another device's. With none, Setup asks for one. */
export async function connectHardware(): Promise<void> {
  const { lastHardware } = useTopics().setup
  if (lastHardware) await connect(lastHardware)
  else useShell().go('setup')
}

export async function switchBoardOn(): Promise<void> {
  // A failure stands under the top bar, as the supply's alarm.
  await call('supply.switchOn').catch((error: unknown) => {
    if (!isAborted(error) && !useTopics().supply.alarm) notify(messageOf(error), 'fail')
  })
}
