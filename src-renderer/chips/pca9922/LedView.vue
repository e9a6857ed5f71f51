<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { LedState } from '@shared/chips/pca9922/api'
import { designatedLed } from '@shared/chips/pca9922/designators'
import { ledPin } from '@shared/chips/pca9922/facts'
import {
  checkerPicture,
  filledPicture,
  ledPlace,
  matrixSize,
  onFittedLeds,
  type LedAddress,
  type LedPicture,
} from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import { hex } from '@shared/values/format'
import { useCommanded } from '../../components/inputs/commanded'
import ToggleSwitch from '../../components/inputs/ToggleSwitch.vue'
import PanelCard from '../../components/PanelCard.vue'
import ProvenanceTag from '../../components/ProvenanceTag.vue'
import ViewPage from '../../components/ViewPage.vue'
import WorkArea from '../../components/WorkArea.vue'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import AnimationPanel from './AnimationPanel.vue'
import DetectionPanel from './DetectionPanel.vue'
import LedMatrix from './LedMatrix.vue'
import LedReadouts from './LedReadouts.vue'

const props = defineProps<{ state: LedState; config: LedConfig }>()

const shell = useShell()
const picture = useCommanded<LedPicture | null, LedPicture>(
  () => props.state.picture,
  (picture) => call('led.show', { picture }),
)
const enabled = useCommanded(
  () => props.state.enabled,
  (enabled) => call('led.enable', { enabled }),
)
const pointed = shallowRef<LedAddress>()

const blank = computed(() => filledPicture(props.config.chain, 0))
const lit = computed(() => {
  const { model, picture, enabled } = props.state
  if (shell.simulated) return model.lit
  return picture && (enabled ? onFittedLeds(props.config, picture) : blank.value)
})
const latches = computed(() => (shell.simulated ? props.state.model : props.state).latches)
const faulty = computed(() => props.state.detection?.faults.map(ledPlace))
const subtitle = computed(() => {
  const { columns, rows } = matrixSize(props.config)
  const unused = new Set(props.config.unusedOutputs).size
  return `${props.config.chain} × PCA9922 · ${columns} × ${rows} LEDs${unused ? `, ${unused} not fitted` : ''}`
})

function describePin({ chip, channel }: LedAddress): string {
  return `Chip ${chip}, LED${channel} is pin ${ledPin(props.config, `LED${channel}`)} of the ${props.config.package}`
}

function draw(leds: LedAddress[], on: boolean): void {
  const drawn = [...(picture.value ?? blank.value)]
  for (const { chip, channel } of leds) drawn[chip] = on ? drawn[chip] | (1 << channel) : drawn[chip] & ~(1 << channel)
  picture.value = drawn
}
</script>

<template>
  <ViewPage title="LED matrix" :subtitle>
    <WorkArea>
      <LedMatrix
        :layout="config"
        :picture="lit"
        :latched="picture"
        :marked="faulty"
        mode="draw"
        @draw="draw"
        @point="pointed = $event"
      />
      <div class="row fixed hint caption">
        <ProvenanceTag :source="shell.sourceOf('commanded')" />
        <span v-if="shell.simulated && state.model.errorMode" class="tag tone-warn">in error-detect mode</span>
        <p v-if="pointed" class="grow truncate">{{ designatedLed(config, pointed) || describePin(pointed) }}</p>
        <p v-else class="grow truncate">Click or drag to draw. Dotted: drawn, but dark.</p>
        <p class="latches truncate">
          Latches <code>{{ latches?.map((byte) => hex(byte, 2)).join(' ') ?? 'unknown' }}</code>
        </p>
      </div>
      <LedReadouts :config :lit />

      <template #controls>
        <PanelCard title="Picture">
          <div class="patterns">
            <button @click="picture = filledPicture(config.chain, 0xff)">All on</button>
            <button @click="picture = checkerPicture(config)">Checker</button>
            <button @click="picture = (picture ?? blank).map((byte) => byte ^ 0xff)">Invert</button>
            <button @click="picture = blank">Clear</button>
          </div>
          <ToggleSwitch v-model="enabled" :label="config.pins.OE ? 'Outputs enabled (OE LOW)' : 'Picture shown'" />
          <p v-if="!config.pins.OE" class="hint">OE is tied LOW, so the LEDs are darkened by emptying the latches.</p>
        </PanelCard>
        <AnimationPanel :animation="state.animation" />
        <DetectionPanel :config :detection="state.detection" :detected-at="state.detectedAt" />
      </template>
    </WorkArea>
  </ViewPage>
</template>

<style scoped>
.caption {
  height: 20px;
  margin: -4px 0;
  contain: strict;
}
.latches {
  max-width: 40%;
}
.patterns {
  display: flex;
  gap: 6px;
}
.patterns button {
  flex: auto;
  padding: 0;
}
</style>
