<script setup lang="ts">
import { FolderOpen, Save } from '@lucide/vue'
import { shallowRef } from 'vue'
import { HEADERS, type HeaderName } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import { CHIP_KEYS } from '@shared/chips'
import type { BoardLibrary } from '@shared/setup/api'
import { useAction } from '../components/action'
import { saveFile } from '../components/files'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { attempt } from '../components/toasts'
import { pickYaml, yamlFileName } from '../components/yaml-files'
import { provideDraft } from '../drafts/draft'
import DraftField from '../drafts/DraftField.vue'
import FieldGroup from '../drafts/FieldGroup.vue'
import { call } from '../link/api'
import ChipEditor from './ChipEditor.vue'
import { withHeader } from './draft'
import { AMBIENT, HEADER, LOGIC, NAME, SERIES } from './fields'
import RailEditor from './RailEditor.vue'
import { useBoard } from './store'

const { library } = defineProps<{ library: BoardLibrary }>()

const board = useBoard().draft
provideDraft(board)
/** Its error stays in view, since the user needs its line and field to mend the file. */
const opening = useAction()
/** A board that would replace edits not yet applied. */
const incoming = shallowRef<Board>()

function start(next: Board, confirmed = !board.changed): void {
  opening.error = ''
  incoming.value = confirmed ? undefined : next
  if (confirmed) board.edit(next)
}

async function open(): Promise<void> {
  const file = await pickYaml()
  if (file) start(await call('setup.readBoard', file))
}

async function save(): Promise<void> {
  saveFile(yamlFileName(board.edited.name), await call('setup.formatBoard', board.edited), 'application/yaml')
}

function startFromExample(event: Event): void {
  const list = event.target as HTMLSelectElement
  const example = library.examples[Number(list.value)]
  list.value = ''
  if (example) start(example)
}
</script>

<template>
  <PanelCard title="Board">
    <template #actions>
      <select class="examples" aria-label="Start from an example" @change="startFromExample">
        <option value="" disabled selected>Examples</option>
        <option v-for="({ name }, index) in library.examples" :key="name" :value="index">{{ name }}</option>
      </select>
      <button type="button" @click="opening.run(open)"><FolderOpen /> Open</button>
      <button type="button" :disabled="board.errors.length > 0" @click="attempt(save)"><Save /> Save</button>
    </template>
    <NoticeBar v-if="opening.error" tone="fail">{{ opening.error }}</NoticeBar>
    <FieldGroup :fields="[NAME, HEADER, LOGIC]" columns="2fr 2fr 1fr">
      <DraftField :field="NAME" />
      <DraftField :field="HEADER" :write="(header) => board.edit(withHeader(board.edited, header as HeaderName))" />
      <DraftField :field="LOGIC" :disabled="'logicVolts' in HEADERS[board.edited.adapter.header]" />
    </FieldGroup>
    <FieldGroup :fields="[AMBIENT, SERIES]" columns="132px 164px 1fr">
      <DraftField :field="AMBIENT" />
      <DraftField :field="SERIES" />
      <p class="hint">It protects the adapter's pins, but hides shorts from the wiring step.</p>
    </FieldGroup>
  </PanelCard>
  <ChipEditor v-for="chip in CHIP_KEYS" :key="chip" :chip :library />
  <RailEditor />

  <ModalDialog v-if="incoming" title="Discard your changes?" close-label="Keep editing" @close="incoming = undefined">
    <p>"{{ incoming.name }}" would replace changes that you have not applied.</p>
    <template #actions>
      <button type="button" class="danger" @click="start(incoming, true)">Discard and open</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.examples {
  width: 112px;
}
</style>
