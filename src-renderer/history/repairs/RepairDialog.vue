<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { findingsOf, probeOf, type RunRecord } from '@shared/board-test/run'
import { MAX_REPAIR_TEXT } from '@shared/history/api'
import { ACTION_LABELS, needsPlace, REPAIR_ACTIONS, type RepairAction } from '@shared/history/repairs'
import { useOperator } from '../../board-test/operator'
import { useAction } from '../../components/action'
import FormField from '../../components/inputs/FormField.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import NoticeBar from '../../components/NoticeBar.vue'
import { call } from '../../link/api'

const props = defineProps<{ run: RunRecord; allStations?: boolean }>()
const emit = defineEmits<{ close: [] }>()

const findings = computed(() => findingsOf(props.run))
/** None at first, so that a stray Enter records nothing. */
const action = ref<RepairAction>()
const finding = ref(findings.value.length ? 0 : undefined)
const location = ref('')
const note = ref('')
const author = ref(useOperator().name)
const saving = useAction()
const hasPlace = computed(() => !action.value || needsPlace(action.value))

// Not on the run, which is read again whenever any bench stores something.
watch(
  finding,
  (index) => (location.value = index === undefined ? '' : probeOf(findings.value[index]).slice(0, MAX_REPAIR_TEXT)),
  { immediate: true },
)

async function save(): Promise<void> {
  if (!action.value || saving.busy) return
  const repair = {
    action: action.value,
    finding: finding.value,
    location: hasPlace.value ? location.value : '',
    note: note.value,
    operator: author.value,
  }
  const run = { id: props.run.id, allStations: props.allStations }
  if (await saving.run(() => call('history.addRepair', { run, repair }))) emit('close')
}
</script>

<template>
  <ModalDialog :title="`Repair of ${run.serial}`" close-label="Cancel" @close="$emit('close')">
    <form id="repair" class="stack" @submit.prevent="save">
      <div role="radiogroup" aria-label="What was done">
        <p class="hint">What was done: choose with <kbd>Space</kbd> or <kbd>↓</kbd></p>
        <label v-for="each in REPAIR_ACTIONS" :key="each" class="row choice">
          <input v-model="action" type="radio" name="action" :value="each" required />{{ ACTION_LABELS[each] }}
        </label>
      </div>
      <FormField v-if="findings.length > 1" label="For the finding">
        <select v-model="finding">
          <option v-for="(each, index) in findings" :key="index" :value="index">{{ each.summary }}</option>
        </select>
      </FormField>
      <FormField v-if="hasPlace" label="Where"
        ><input v-model="location" :maxlength="MAX_REPAIR_TEXT" required
      /></FormField>
      <div class="row">
        <FormField class="grow" label="Note"><input v-model="note" :maxlength="MAX_REPAIR_TEXT" /></FormField>
        <FormField label="By"><input v-model="author" :maxlength="MAX_REPAIR_TEXT" /></FormField>
      </div>
      <NoticeBar v-if="saving.error" tone="fail">{{ saving.error }}</NoticeBar>
    </form>
    <template #actions>
      <button class="primary" form="repair" :disabled="saving.busy">Record <kbd aria-hidden="true">Enter</kbd></button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.choice {
  margin-top: 6px;
}
</style>
