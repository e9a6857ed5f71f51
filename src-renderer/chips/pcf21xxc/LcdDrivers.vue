<script setup lang="ts">
import { FolderOpen, Minus, Plus } from '@lucide/vue'
import { computed } from 'vue'
import type { Board } from '@shared/board/schema'
import { LCD_PART_NAMES, LCD_PARTS, MAX_DRIVERS, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import { glassSegments, type Glass } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import type { BoardLibrary } from '@shared/setup/api'
import { attempt } from '../../components/toasts'
import { pickYaml } from '../../components/yaml-files'
import { injectDraft } from '../../drafts/draft'
import DraftField from '../../drafts/DraftField.vue'
import FieldGroup from '../../drafts/FieldGroup.vue'
import { withValue } from '../../drafts/fields'
import { call } from '../../link/api'
import { withDrivers } from './drivers'

type Driver = LcdConfig['drivers'][number]

const { library } = defineProps<{ library: BoardLibrary }>()

const PARTS = LCD_PART_NAMES.map((value) => ({ value, label: LCD_PARTS[value].name }))

const board = injectDraft<Board>()
const drivers = computed(() => board.edited.lcd?.drivers ?? [])
const maps = computed<Record<string, Glass>>(() => ({ ...library.glass, ...board.edited.lcd?.glassMaps }))
const rows = computed(() =>
  drivers.value.map((_, index) => {
    const suffix = drivers.value.length > 1 ? ` #${index}` : ''
    const choices = Object.entries(maps.value).map(([value, { name }]) => ({ value, label: name }))
    return {
      part: { label: `Part${suffix}`, path: ['lcd', 'drivers', index, 'part'], choices: PARTS },
      glass: { label: `Glass${suffix}`, path: ['lcd', 'drivers', index, 'glass'], choices },
    }
  }),
)

function setDrivers(changed: Driver[]): void {
  board.edit(withDrivers(board.edited, changed, maps.value))
}

function change(index: number, changes: Partial<Driver>): void {
  setDrivers(drivers.value.map((driver, each) => (each === index ? { ...driver, ...changes } : driver)))
}

/** A shipped glass that does not fit the new part gives way to one that does. The user's own stays, with its error. */
function changePart(index: number, part: LcdPart): void {
  const { outputs, backplanes } = LCD_PARTS[part]
  const shipped = Object.keys(library.glass)
  const fits = (name: string): boolean =>
    glassSegments(maps.value[name]).every(({ output, backplane }) => output <= outputs && backplane <= backplanes)
  const { glass } = drivers.value[index]
  change(index, { part, glass: shipped.includes(glass) ? ([glass, ...shipped].find(fits) ?? glass) : glass })
}

async function openGlass(index: number): Promise<void> {
  const file = await pickYaml()
  if (!file) return
  const glass = await call('setup.readGlass', file)
  board.edit(withValue(board.edited, ['lcd', 'glassMaps', file.name], glass))
  change(index, { glass: file.name })
}
</script>

<template>
  <FieldGroup v-for="({ part, glass }, index) in rows" :key="index" :fields="[part, glass]" columns="1fr 2fr auto">
    <DraftField :field="part" :write="(value) => changePart(index, value as LcdPart)" />
    <DraftField :field="glass" :write="(value) => change(index, { glass: value as string })" />
    <button type="button" @click="attempt(() => openGlass(index))"><FolderOpen /> Glass file</button>
  </FieldGroup>
  <div class="row">
    <button
      type="button"
      class="small"
      :disabled="drivers.length === MAX_DRIVERS"
      @click="setDrivers([...drivers, { ...drivers[drivers.length - 1] }])"
    >
      <Plus /> Add a driver
    </button>
    <button v-if="drivers.length > 1" type="button" class="small" @click="setDrivers(drivers.slice(0, -1))">
      <Minus /> Remove the last
    </button>
  </div>
</template>
