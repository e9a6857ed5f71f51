<script setup lang="ts">
import { computed } from 'vue'
import { findPin, HEADERS } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { CHIP_FACTS, fittedChips, type ChipKey } from '@shared/chips'
import type { SignalFacts } from '@shared/chips/facts'
import type { BoardLibrary } from '@shared/setup/api'
import { CHIPS } from '../chips'
import type { Choice } from '../chips/fields'
import ToggleSwitch from '../components/inputs/ToggleSwitch.vue'
import PanelCard from '../components/PanelCard.vue'
import DraftField from '../drafts/DraftField.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { valueAt } from '../drafts/fields'
import { withChip } from './draft'
import { useBoard } from './store'

const { chip, library } = defineProps<{ chip: ChipKey; library: BoardLibrary }>()

const COLUMNS = 4

const board = useBoard().draft
const { title, family } = CHIP_FACTS[chip]
const { start, fields, flags, ties, editor } = CHIPS[chip].form
const settings = Object.entries(fields).map(([name, field]) => ({ ...field, path: [chip, name] }))
const fitted = computed(() => fittedChips(board.edited).find(({ key }) => key === chip))
/** So that taking a chip off by mistake loses nothing. */
let removed: Board[ChipKey]

const pins = computed(() =>
  (fitted.value?.facts.signals(fitted.value.config) ?? []).map((signal) => ({
    label: signal.name,
    path: [chip, 'pins', signal.name],
    choices: pinChoices(signal),
    empty: signal.optional ? (ties?.[signal.name] ?? 'Unwired') : undefined,
  })),
)

function pinChoices({ name, role }: SignalFacts): Choice[] {
  const { header, wires } = wiringOf(board.edited)
  const written = fitted.value?.config.pins[name] ?? ''
  const own = findPin(header, written)
  return HEADERS[header].pins
    .filter((pin) => pin === own || role !== 'analog' || pin.analogChannel !== undefined)
    .map((pin) => {
      const user = pin !== own && wires.find((wire) => wire.pin === pin)
      // A file may give a pin by its bare number.
      return { value: pin === own ? written : pin.name, label: user ? `${pin.name} (${user.name})` : pin.name }
    })
}

function fit(isFitted: boolean): void {
  if (!isFitted) removed = board.edited[chip]
  board.edit(withChip(board.edited, chip, isFitted ? (removed ?? start(library)) : undefined))
}
</script>

<template>
  <PanelCard :title="`${title} · ${family}`">
    <template #actions>
      <ToggleSwitch :model-value="Boolean(fitted)" label="Fitted" @update:model-value="fit" />
    </template>
    <template v-if="fitted">
      <component :is="editor" v-if="editor" :library />
      <FieldGroup :fields="settings" :columns="`repeat(${COLUMNS}, 1fr)`">
        <DraftField v-for="field in settings" :key="field.label" :field />
        <div class="row wrap flags" :style="{ gridColumn: `span ${COLUMNS - (settings.length % COLUMNS)}` }">
          <label v-for="(label, name) in flags" :key="name" class="row">
            <input
              type="checkbox"
              :checked="valueAt(board.edited, [chip, name]) === true"
              @change="board.set([chip, name], ($event.target as HTMLInputElement).checked)"
            />
            {{ label }}
          </label>
        </div>
      </FieldGroup>
      <hr />
      <FieldGroup :fields="pins" columns="repeat(auto-fill, minmax(98px, 1fr))" />
    </template>
  </PanelCard>
</template>

<style scoped>
.flags {
  min-height: var(--control-height);
  gap: var(--space-1) var(--space-4);
}
</style>
