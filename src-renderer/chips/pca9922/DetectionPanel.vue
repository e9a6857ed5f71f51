<script setup lang="ts">
import { ScanSearch } from '@lucide/vue'
import { computed } from 'vue'
import type { LedDetection } from '@shared/chips/pca9922/api'
import { chipDesignator, ledDesignator } from '@shared/chips/pca9922/designators'
import { ledPin } from '@shared/chips/pca9922/facts'
import { ledPlace } from '@shared/chips/pca9922/matrix'
import { whyErrorBitsMislead } from '@shared/chips/pca9922/outputs'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { useAction } from '../../components/action'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'

const props = defineProps<{ config: LedConfig; detection: LedDetection | null; detectedAt: string | null }>()

const shell = useShell()
const detecting = useAction()
const obstacle = computed(() => {
  if (!props.config.pins.SDO) return 'Detection reads SDO, which this board does not wire to the adapter.'
  const why = whyErrorBitsMislead(props.config)
  return why && `It cannot judge this board: ${why}. Press All on, and judge the LEDs by sight.`
})
/** The topic brings a new object with every frame of an animation; the list need not be drawn again for that. */
const result = computed<LedDetection | null>((last) =>
  last && JSON.stringify(last) === JSON.stringify(props.detection) ? last : props.detection,
)
const isClear = computed(() => result.value?.trusted && result.value.faults.length === 0)
const detect = (): Promise<unknown> => detecting.run(() => attempt(() => call('led.detect')))
</script>

<template>
  <PanelCard title="Error detection" :source="result ? shell.sourceOf('measured') : undefined" :at="detectedAt">
    <button class="primary" :disabled="Boolean(obstacle)" :aria-busy="detecting.busy" @click="detect">
      <ScanSearch /> Detect faults
    </button>
    <p v-if="obstacle" class="hint">{{ obstacle }}</p>
    <p v-else-if="!result" class="hint">
      Checks the chain's length through SDO, then every LED. The picture comes back afterwards.
    </p>
    <template v-else>
      <NoticeBar :tone="isClear ? 'accent' : 'fail'">
        <strong>{{ result.message }}</strong>
        <p v-if="isClear">That does not prove that they light. Press All on, and look.</p>
        <p v-if="result.chain.status === 'ok'" class="hint">{{ result.chain.message }}</p>
      </NoticeBar>
      <div v-if="result.faults.length > 0" v-memo="[result]" class="faults scrolls" tabindex="0">
        <table aria-label="Faulty LEDs">
          <thead>
            <tr>
              <th>Chip</th>
              <th>Output</th>
              <th class="number">Probe at</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="led in result.faults" :key="ledPlace(led)">
              <td>{{ chipDesignator(config, led.chip) ?? `#${led.chip}` }}</td>
              <td>{{ ledDesignator(config, led) ?? `LED${led.channel}` }}</td>
              <td class="number">pin {{ ledPin(config, `LED${led.channel}`) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
  </PanelCard>
</template>

<style scoped>
.faults {
  max-height: 220px;
  margin: -6px calc(-1 * var(--space-3));
}
</style>
