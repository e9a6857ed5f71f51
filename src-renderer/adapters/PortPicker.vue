<!-- The serial ports, kept current while it is shown, and a path to type for one that is not listed. -->
<script setup lang="ts">
import { Usb } from '@lucide/vue'
import { ref, shallowRef } from 'vue'
import { messageOf } from '@shared/errors'
import type { PortInfo } from '@shared/setup/api'
import FormField from '../components/inputs/FormField.vue'
import { usePoll } from '../components/poll'
import { call } from '../link/api'

const POLL_MS = 1000

const port = defineModel<string>({ required: true })
const emit = defineEmits<{ pick: [port: PortInfo] }>()

const ports = shallowRef<PortInfo[]>()
const error = ref('')

function pick(picked: PortInfo): void {
  port.value = picked.path
  emit('pick', picked)
}

async function refresh(): Promise<void> {
  try {
    const found = await call('setup.ports')
    const arrived = found.find(
      ({ path, adapters }) => adapters.length && !ports.value?.some((old) => old.path === path),
    )
    ports.value = found
    error.value = ''
    if (arrived && !port.value) pick(arrived)
  } catch (failure) {
    error.value = messageOf(failure)
  }
}

usePoll(refresh, POLL_MS)
</script>

<template>
  <fieldset v-if="ports?.length">
    <legend class="hint">Ports found</legend>
    <div class="choices">
      <label v-for="each in ports" :key="each.path" class="choice row">
        <input type="radio" name="port" :checked="each.path === port" @change="pick(each)" />
        <span class="mono">{{ each.path }}</span>
        <span class="grow truncate muted">{{ each.name }}</span>
        <span v-if="each.adapters.length" class="tag tone-accent">Likely adapter</span>
      </label>
    </div>
  </fieldset>
  <p v-if="ports ? !ports.some(({ adapters }) => adapters.length) : error" class="none row muted" role="status">
    <Usb /> {{ error || 'No likely adapter yet. Plug one in and it appears here, or type its port.' }}
  </p>
  <FormField label="Port">
    <input v-model.trim="port" class="mono" placeholder="/dev/ttyACM0 or COM3" autocomplete="off" spellcheck="false" />
  </FormField>
</template>

<style scoped>
.choices {
  max-height: 160px;
  overflow: auto;
}
.none {
  padding: var(--space-3);
  border: 1px dashed var(--border-strong);
  border-radius: var(--radius-sm);
}
</style>
