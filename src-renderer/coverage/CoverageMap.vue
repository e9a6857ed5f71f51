<!-- A coverage report: its counts, then each package pin by pin. -->
<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import type { Board } from '@shared/board/schema'
import { FAULT_OUTCOMES, type CoverageReport, type FaultOutcome } from '@shared/coverage/report'
import CoverageSummary from './CoverageSummary.vue'
import OutcomeMark from './OutcomeMark.vue'
import PackagePicture from './PackagePicture.vue'
import { judgedFaults, markTitle, sheetsOf, worstOf, type Sheet, type Spot } from './sheets'
import SpotFaults from './SpotFaults.vue'

const { board, report } = defineProps<{ board: Board; report: CoverageReport }>()

const faults = computed(() => judgedFaults(board, report))
const sheets = computed(() => sheetsOf(board, faults.value))
const sheet = shallowRef(sheets.value[0])
const spot = shallowRef<Spot & { remedy?: string }>(firstToSee(sheet.value))
watch(sheets, ([first]) => show(first))

function firstToSee({ pins, others }: Sheet): Spot {
  return [...pins, ...others].find((each) => worstOf(each.faults) === 'missed') ?? pins[0]
}

function show(chosen: Sheet): void {
  sheet.value = chosen
  spot.value = firstToSee(chosen)
}

function showRemedy(remedy: string): void {
  spot.value = {
    title: `Caught by ${remedy}`,
    remedy,
    faults: faults.value.filter(({ miss }) => miss?.remedy === remedy),
  }
}

const countOn = ({ faults, copies }: Sheet, outcome: FaultOutcome): number =>
  copies * faults.filter((fault) => fault.outcome === outcome).length
</script>

<template>
  <CoverageSummary :report :chosen="spot.remedy" @choose="showRemedy" />
  <div class="coverage-map card grow">
    <div class="sheets scrolls" role="group" aria-label="Packages">
      <button
        v-for="each in sheets"
        :key="each.title"
        v-memo="[each, each === sheet]"
        type="button"
        class="quiet"
        :aria-pressed="each === sheet"
        @click="show(each)"
      >
        <span class="truncate" :title="each.title">{{ each.title }}</span>
        <span class="row hint tabular">
          <span v-for="outcome in FAULT_OUTCOMES" :key="outcome" class="row count">
            <OutcomeMark :mark="outcome" :size="12" />{{ countOn(each, outcome) }}
            <span class="visually-hidden">{{ markTitle(outcome) }}</span>
          </span>
        </span>
      </button>
    </div>
    <div class="sheet">
      <div class="caption scrolls">
        <h3 class="title">{{ sheet.title }}</h3>
        <p class="hint">{{ sheet.subtitle }}{{ sheet.outline === 'header' ? '' : ', from above' }}</p>
        <p v-if="sheet.copies > 1" class="hint">
          These {{ sheet.copies }} chips have the same results. The first is shown.
        </p>
        <button
          v-for="other in sheet.others"
          :key="other.title"
          type="button"
          class="other"
          :aria-pressed="other === spot"
          @click="spot = other"
        >
          <OutcomeMark :mark="worstOf(other.faults)" />{{ other.title }}
          <span class="visually-hidden">: {{ markTitle(worstOf(other.faults)) }}</span>
        </button>
        <div class="hint key">
          <p v-for="mark in [...FAULT_OUTCOMES, 'none' as const]" :key="mark" class="row">
            <OutcomeMark :mark :size="14" />{{ markTitle(mark) }}
          </p>
          <p>A pin shows its worst fault. The small mark between two pins is their bridge.</p>
        </div>
      </div>
      <div class="row picture"><PackagePicture :key="sheet.title" v-model="spot" :sheet /></div>
    </div>
    <SpotFaults :spot />
  </div>
</template>

<style scoped>
.coverage-map {
  display: grid;
  grid-template: minmax(0, 1fr) / 200px 1fr clamp(240px, 26%, 320px);
  min-height: 300px;
  overflow: hidden;
}
.sheets {
  padding: 6px;
}
.sheets button {
  display: flex;
  flex-direction: column;
  align-items: stretch;
  gap: 1px;
  width: 100%;
  height: auto;
  padding: 6px var(--space-2);
  text-align: left;
}
.sheets button[aria-pressed='true'] {
  background: var(--accent-soft);
  box-shadow: none;
}
.count:first-child {
  flex: 1.3;
}
.count {
  flex: 1;
  gap: 3px;
  font-weight: 400;
}
.sheet {
  display: grid;
  grid-template: minmax(0, 1fr) / 196px 1fr;
  border-inline: 1px solid var(--border);
  background: var(--bg);
}
.caption {
  display: flex;
  flex-direction: column;
  padding: var(--space-3) var(--space-1) var(--space-3) var(--space-3);
}
.other {
  justify-content: start;
  margin-top: var(--space-2);
  padding: 0 var(--space-2);
  font-size: var(--text-sm);
}
.key {
  display: grid;
  gap: 3px;
  margin-top: auto;
  padding-top: var(--space-3);
}
.picture {
  padding: var(--space-2);
}
</style>
