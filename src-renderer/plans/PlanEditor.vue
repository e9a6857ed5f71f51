<script setup lang="ts">
import { Crosshair, FolderOpen, Save, WandSparkles } from '@lucide/vue'
import { ref, shallowRef } from 'vue'
import type { PlanStep } from '@shared/plans/schema'
import CaveatList from '../board-test/CaveatList.vue'
import { saveFile } from '../components/files'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { attempt, notify } from '../components/toasts'
import { pickYaml } from '../components/yaml-files'
import CoverageDialog from '../coverage/CoverageDialog.vue'
import { provideDraft, useDraft } from '../drafts/draft'
import DraftActions from '../drafts/DraftActions.vue'
import DraftField from '../drafts/DraftField.vue'
import DraftNotices from '../drafts/DraftNotices.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { planLabel, planProblems, withSteps } from './plan-draft'
import PlanStepCard from './PlanStepCard.vue'

const NAME = { label: 'Plan name', path: ['name'] }

const topics = useTopics()
const plan = useDraft({
  key: () => ({ productId: topics.products.currentId, subject: 'plan' }),
  applied: () => topics.plan.plan,
  problemsOf: (edited) => planProblems(edited, topics.plan.available),
  labelOf: (path, edited) => planLabel(path, edited, topics.plan.available),
})
provideDraft(plan)
const coverageOpen = ref(false)
/** A plan that waits for the user's word to take this one's place. */
const incoming = shallowRef<{ title: string; take(): Promise<void> }>()

/** A refusal keeps the draft. */
async function replace(take: () => Promise<void>): Promise<void> {
  incoming.value = undefined
  await plan.action.run(async () => {
    await take()
    plan.discard()
  })
}

async function open(): Promise<void> {
  const file = await plan.action.run(pickYaml)
  if (!file) return
  const take = (): Promise<void> => call('plan.open', { fileName: file.name, base64: file.base64 })
  if (plan.changed) incoming.value = { title: file.name, take }
  else await replace(take)
}

const save = (): Promise<unknown> => attempt(async () => saveFile('plan.yaml', await call('plan.export'), 'text/yaml'))

function generate(): void {
  incoming.value = { title: "The board's full plan", take: () => call('plan.generate') }
}

function changeSteps(change: (steps: PlanStep[]) => unknown): void {
  const steps = [...plan.edited.steps]
  change(steps)
  plan.edit(withSteps(plan.edited, steps))
}

function add(event: Event): void {
  const select = event.target as HTMLSelectElement
  changeSteps((steps) => steps.push(select.value === 'prompt' ? { run: 'prompt', prompt: '' } : { run: select.value }))
  select.value = ''
}

const isChecked = (event: Event): boolean => (event.target as HTMLInputElement).checked
</script>

<template>
  <div class="stack">
    <div class="stack toolbar">
      <div class="row wrap">
        <button @click="open"><FolderOpen />Open plan</button>
        <button :disabled="plan.changed" @click="save"><Save />Save plan</button>
        <button :disabled="topics.plan.generated && !topics.plan.problem" @click="generate">
          <WandSparkles />Generate from the board
        </button>
        <button :disabled="plan.changed" @click="coverageOpen = true"><Crosshair />Fault coverage</button>
        <span class="grow" />
        <DraftActions
          v-if="plan.changed"
          :draft="plan"
          pending="Plan changed, not applied"
          @applied="notify('The plan is applied.')"
        />
      </div>
      <DraftNotices :draft="plan" />
    </div>
    <NoticeBar v-if="topics.plan.problem && !topics.plan.warnings.includes(topics.plan.problem)" tone="fail">
      {{ topics.plan.problem }}
    </NoticeBar>
    <NoticeBar v-else-if="topics.plan.generated"
      >This is the board's full plan. It follows the board until you change it.</NoticeBar
    >
    <CaveatList :warnings="topics.plan.warnings" :untested="[]" />

    <PanelCard>
      <FieldGroup :fields="[NAME]" columns="1fr auto auto">
        <DraftField :field="NAME" />
        <label class="row flag">
          <input
            type="checkbox"
            :checked="plan.edited.stopOnFail"
            @change="plan.set(['stopOnFail'], isChecked($event))"
          />
          Stop at the first failed step
        </label>
        <label class="row flag" title="No board passes unless the camera has judged it">
          <input
            type="checkbox"
            :checked="plan.edited.requireCamera"
            @change="plan.set(['requireCamera'], isChecked($event) || undefined)"
          />
          Require the camera
        </label>
      </FieldGroup>
    </PanelCard>

    <PlanStepCard
      v-for="(step, index) in plan.edited.steps"
      :key="`${index} ${step.run}`"
      :plan
      :position="index"
      @move="(by) => changeSteps((steps) => steps.splice(index + by, 0, ...steps.splice(index, 1)))"
      @remove="changeSteps((steps) => steps.splice(index, 1))"
    />
    <select aria-label="Add a step" class="add" @change="add">
      <option value="">Add a step…</option>
      <option v-for="step in topics.plan.available" :key="step.run" :value="step.run">{{ step.title }}</option>
      <option value="prompt">A question for the operator</option>
    </select>
  </div>

  <CoverageDialog v-if="coverageOpen" @close="coverageOpen = false" />
  <ModalDialog v-if="incoming" title="Replace this plan?" close-label="Keep it" @close="incoming = undefined">
    <p>
      {{ incoming.title }} takes the place of “{{ topics.plan.plan.name }}”.
      {{ plan.changed ? 'The changes that you have not applied will be lost.' : 'Save it first to keep its limits.' }}
    </p>
    <template #actions><button class="danger" @click="replace(incoming.take)">Replace</button></template>
  </ModalDialog>
</template>

<style scoped>
.toolbar {
  position: sticky;
  top: calc(-1 * var(--space-3));
  z-index: 1;
  margin: calc(-1 * var(--space-2)) 0;
  padding: var(--space-2) 0;
  background: var(--bg);
}
.flag {
  height: var(--control-height);
  margin-left: var(--space-3);
}
.add {
  align-self: flex-start;
}
</style>
