<!-- The board's `power`. -->
<script setup lang="ts">
import { fittedChips } from '@shared/chips'
import type { Rail } from '@shared/supply/rail'
import ToggleSwitch from '../components/inputs/ToggleSwitch.vue'
import PanelCard from '../components/PanelCard.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { endsOf, RAIL, RAIL_RANGES } from './fields'
import { useBoard } from './store'

const FIRST_LIMIT_MA = 500

const board = useBoard().draft
/** So that taking it off by mistake loses nothing. */
let removed: Rail | undefined

function feed(isFed: boolean): void {
  if (!isFed) removed = board.edited.power
  const volts = fittedChips(board.edited)[0]?.config.supplyVolts ?? 5
  board.set(['power'], isFed ? (removed ?? { volts, limitMa: FIRST_LIMIT_MA }) : undefined)
}

function give(name: string, event: Event): void {
  board.set(['power', name], (event.target as HTMLInputElement).checked ? { min: 0, max: '' } : undefined)
}
</script>

<template>
  <PanelCard title="Supply rail">
    <template #actions>
      <ToggleSwitch
        :model-value="Boolean(board.edited.power)"
        label="Fed by a bench supply"
        @update:model-value="feed"
      />
    </template>
    <template v-if="board.edited.power">
      <FieldGroup :fields="RAIL" columns="1fr 1fr 2fr" />
      <template v-for="range in RAIL_RANGES" :key="range.name">
        <label class="row">
          <input type="checkbox" :checked="!!board.edited.power[range.name]" @change="give(range.name, $event)" />
          {{ range.flag }}
        </label>
        <FieldGroup v-if="board.edited.power[range.name]" :fields="endsOf(range)" columns="1fr 1fr 2fr" />
      </template>
    </template>
  </PanelCard>
</template>
