<script setup lang="ts">
import { Download, Play, Repeat, RotateCcw, Square, Sun } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import type { BlinkState } from '@shared/chips/pca9901/api'
import { BRIGHTNESS, storedElement } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { useCommanded } from '../../components/inputs/commanded'
import NumberField from '../../components/inputs/NumberField.vue'
import { hasRefusedField } from '../../components/inputs/refused'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import { attempt } from '../../components/toasts'
import ViewPage from '../../components/ViewPage.vue'
import WorkArea from '../../components/WorkArea.vue'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import ChipPanel from './ChipPanel.vue'
import LiveBoard from './LiveBoard.vue'
import SequencePanel from './SequencePanel.vue'
import { useBlinkStore } from './store'
import TimesPanel from './TimesPanel.vue'

const props = defineProps<{ state: BlinkState; config: BlinkConfig }>()

const shell = useShell()
const store = useBlinkStore()
const sequence = useTemplateRef('sequence')
const commands = useTemplateRef('commands')
const empty = computed(() => (shell.simulated ? props.state.model : props.state).elements?.length === 0)

function send(command: 'once' | 'run' | 'stop' | 'reset'): void {
  void attempt(() => call(`blink.${command}`))
}

function train(): void {
  if (props.state.mode !== 'training' && !hasRefusedField(sequence.value))
    void attempt(() => call('blink.train', { elements: store.asked.map(storedElement) }))
}

function bypass(): Promise<void> {
  return call('blink.bypass', { brightnessPercent: store.brightnessPercent })
}

/** In bypass this is what the LED is given; otherwise, what it will be given. */
const brightnessPercent = useCommanded(
  () => (props.state.mode === 'bypass' ? props.state : store).brightnessPercent,
  async (percent) => {
    store.brightnessPercent = percent
    if (props.state.mode === 'bypass') await bypass()
  },
)
</script>

<template>
  <ViewPage title="Blink trainer" :subtitle="`PCA9901 · ${config.package}`">
    <NoticeBar v-if="state.unavailable" tone="warn">
      <strong>This adapter cannot drive the PCA9901.</strong> {{ state.unavailable }}
      <template #actions><a class="button" href="#/setup">Open Setup</a></template>
    </NoticeBar>
    <WorkArea>
      <LiveBoard v-if="!state.unavailable" :state />
      <SequencePanel ref="sequence" />

      <template #controls>
        <PanelCard ref="commands" title="Commands">
          <fieldset class="stack" :disabled="state.unavailable !== null">
            <div class="commands">
              <button class="primary wide" :aria-busy="state.mode === 'training'" @click="train">
                <Download /> Train
              </button>
              <button title="Erases the sequence" @click="send('reset')"><RotateCcw /> Reset</button>
              <button :disabled="empty" :aria-pressed="state.mode === 'once'" @click="send('once')">
                <Play /> Once
              </button>
              <button :disabled="empty" :aria-pressed="state.mode === 'run'" @click="send('run')">
                <Repeat /> Run
              </button>
              <button @click="send('stop')"><Square /> Stop</button>
            </div>
            <NumberField
              v-model="brightnessPercent"
              label="Brightness in bypass"
              :range="BRIGHTNESS"
              :slider-step="1"
            />
            <button :aria-pressed="state.mode === 'bypass'" @click="hasRefusedField(commands) || attempt(bypass)">
              <Sun /> Bypass <span class="hint">erases the sequence</span>
            </button>
          </fieldset>
        </PanelCard>
        <TimesPanel :state :wired="Boolean(config.pins.LEDOUT)" />
        <ChipPanel :state :config />
      </template>
    </WorkArea>
  </ViewPage>
</template>

<style scoped>
.commands {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--space-2);
}
.commands button {
  padding: 0;
}
.wide {
  grid-column: span 2;
}
</style>
