<!-- What is wrong with a board, where to put the probe, and the likely causes. -->
<script setup lang="ts">
import { Crosshair, Wrench } from '@lucide/vue'
import { NEXT_PROBE, type Finding } from '@shared/board-test/run'
import { describeOutcome, describeRepair, fixesAt, type Fix } from '@shared/history/repairs'

defineProps<{ findings: Finding[]; fixes: Fix[] }>()

const causesOf = ({ causes }: Finding): string[] => causes.filter((cause) => !cause.startsWith(NEXT_PROBE))
const nextProbeOf = ({ causes }: Finding): string | undefined =>
  causes.find((cause) => cause.startsWith(NEXT_PROBE))?.slice(NEXT_PROBE.length)
</script>

<template>
  <ul class="plain-list stack" aria-label="Findings">
    <li v-for="(finding, index) in findings" :key="index" class="finding card breaks">
      <p class="title">
        <strong>{{ finding.summary }}</strong>
      </p>
      <p class="probe">
        <Crosshair /><span class="visually-hidden">Probe </span
        ><span v-if="finding.designated">{{ finding.designated }}</span
        ><span v-else
          >{{ finding.chip }}, <span class="unbroken">{{ finding.pin }}</span></span
        >
      </p>
      <ul v-if="fixesAt(fixes, finding).length" class="fixes" aria-label="Repairs that worked here">
        <li v-for="fix in fixesAt(fixes, finding)" :key="describeRepair(fix)">
          <Wrench /><span
            ><strong>{{ describeRepair(fix) }}.</strong> <span class="unbroken">{{ describeOutcome(fix) }}.</span></span
          >
        </li>
      </ul>
      <ol v-if="causesOf(finding).length" class="muted" aria-label="Likely causes">
        <li v-for="cause in causesOf(finding)" :key="cause">{{ cause }}</li>
      </ol>
      <p v-if="nextProbeOf(finding)" class="next">
        <strong>{{ NEXT_PROBE }}</strong>{{ nextProbeOf(finding) }}.
      </p>
    </li>
  </ul>
</template>

<style scoped>
.finding {
  padding: var(--space-3) var(--space-4);
}
.probe {
  display: flex;
  gap: 6px;
  margin-top: 2px;
  color: var(--fail);
  font-size: 18px;
  font-weight: 650;
  line-height: 24px;
}
.probe .lucide {
  width: 18px;
  height: 24px;
}
.unbroken {
  display: inline-block;
}
.fixes {
  margin: var(--space-2) 0 0;
  padding: 6px var(--space-2);
  border-radius: var(--radius-sm);
  background: var(--accent-soft);
}
.fixes li {
  display: flex;
  gap: 6px;
}
.fixes .lucide {
  height: 20px;
}
.next {
  margin-top: var(--space-2);
  padding-top: var(--space-2);
  border-top: 1px solid var(--border);
}
ol {
  margin: 6px 0 0;
  padding-left: 22px;
}
</style>
