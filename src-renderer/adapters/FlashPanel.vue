<script setup lang="ts">
import { Zap } from '@lucide/vue'
import { ref } from 'vue'
import {
  CLOCKS_MHZ,
  DEFAULT_CLOCK_MHZ,
  FIRMWARE_BOARDS,
  likelyClockMhz,
  type ClockMhz,
} from '@shared/adapters/firmware'
import { FLASH_STAGES } from '@shared/setup/api'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { useTopics } from '../link/topics'
import { useFlash } from './flash'

const { port } = defineProps<{ port: string }>()
const emit = defineEmits<{ flashed: [] }>()

const topics = useTopics()
const flash = useFlash()
/** The port that the user is asked about, which must be the one that is written. */
const asking = ref('')
const clockMhz = ref<ClockMhz>(DEFAULT_CLOCK_MHZ)

function ask(path: string, likelyMhz = likelyClockMhz(topics.board.adapter.logicVolts)): void {
  asking.value = path
  clockMhz.value = likelyMhz
}

async function overwrite(path: string): Promise<void> {
  asking.value = ''
  if (await flash.write(path, clockMhz.value)) emit('flashed')
}
</script>

<template>
  <PanelCard title="Firmware">
    <NoticeBar v-if="topics.bench.calibration?.status === 'outdated'" tone="warn">
      This adapter has an earlier firmware. It works, but only the present one can be calibrated.
      <template #actions>
        <button type="button" class="small" @click="ask(topics.bench.connection.target.port ?? '', DEFAULT_CLOCK_MHZ)">
          Update
        </button>
      </template>
    </NoticeBar>
    <div v-if="topics.setup.flashing" class="row progress">
      <span class="stage" role="status">{{ FLASH_STAGES[topics.setup.flashing.stage] }}</span>
      <progress class="grow" max="100" :value="topics.setup.flashing.percent" aria-label="Flashing" />
    </div>
    <div v-else class="row">
      <button type="button" :disabled="!port" @click="ask(port)"><Zap /> Flash firmware</button>
      <span class="hint">Puts the Pinbench firmware on an Uno, Nano or Pro Mini.</span>
    </div>
    <NoticeBar v-if="flash.writing.error" tone="fail">{{ flash.writing.error }}</NoticeBar>
    <NoticeBar v-else-if="flash.success" tone="pass">{{ flash.success }}</NoticeBar>

    <ModalDialog v-if="asking" title="Overwrite the Arduino's program?" close-label="Cancel" @close="asking = ''">
      <p>
        Flashing replaces the sketch on <span class="mono">{{ asking }}</span>, and keeps no copy. The bootloader stays,
        so the Arduino IDE can upload another at any time.
      </p>
      <label class="row image">
        Firmware for
        <select v-model="clockMhz" class="grow">
          <option v-for="each in CLOCKS_MHZ" :key="each" :value="each">{{ FIRMWARE_BOARDS[each] }}</option>
        </select>
      </label>
      <template #actions>
        <button type="button" class="danger" @click="overwrite(asking)">Overwrite</button>
      </template>
    </ModalDialog>
  </PanelCard>
</template>

<style scoped>
.progress {
  height: var(--control-height);
}
.image {
  margin-top: var(--space-3);
}
.stage {
  width: 180px;
}
</style>
