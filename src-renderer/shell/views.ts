import { Activity, ClipboardCheck, History, Settings2 } from '@lucide/vue'
import { defineAsyncComponent as lazy, type Component } from 'vue'
import { CHIP_FACTS, type ChipKey } from '@shared/chips'
import { VIEW_NAMES, VIEW_TITLES, type ViewName } from '@shared/station/views'
import { CHIPS } from '../chips'

export interface View {
  title: string
  chip?: string
  icon: Component
  component: Component
}

const OTHER_VIEWS: Record<Exclude<ViewName, ChipKey>, Omit<View, 'title'>> = {
  test: { icon: ClipboardCheck, component: lazy(() => import('../board-test/TestView.vue')) },
  signals: { icon: Activity, component: lazy(() => import('../signals/SignalsView.vue')) },
  history: { icon: History, component: lazy(() => import('../history/HistoryView.vue')) },
  setup: { icon: Settings2, component: lazy(() => import('../setup/SetupView.vue')) },
}

const isChip = (name: ViewName): name is ChipKey => name in CHIPS

function viewOf(name: ViewName): View {
  const title = VIEW_TITLES[name]
  return isChip(name) ? { title, chip: CHIP_FACTS[name].family, ...CHIPS[name].view } : { title, ...OTHER_VIEWS[name] }
}

export const VIEWS = Object.fromEntries(VIEW_NAMES.map((name) => [name, viewOf(name)])) as Record<ViewName, View>
