<script setup lang="ts">
import { ChevronLeft, ChevronRight, Download, FileSearch, SearchX } from '@lucide/vue'
import { computed, onMounted, useTemplateRef } from 'vue'
import { VERDICTS } from '@shared/board-test/run'
import { MAX_SEARCH_LENGTH, PAGE_SIZE, type Catalog } from '@shared/history/api'
import EmptyState from '../components/EmptyState.vue'
import FormField from '../components/inputs/FormField.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import { call } from '../link/api'
import { useShell } from '../shell/store'
import { saveExport } from './files'
import { linkedRun, runQuery } from './links'
import { openSearched } from './lookup'
import PeriodFields from './PeriodFields.vue'
import { useQuery } from './query'
import RunDetail from './RunDetail.vue'
import RunTable from './RunTable.vue'
import { useHistory } from './store'

defineProps<{ catalog: Catalog }>()

const shell = useShell()
const history = useHistory()
const searchBox = useTemplateRef('searchBox')
const table = useTemplateRef('table')
const page = useQuery(
  () => ({ filter: history.filter, before: history.turned.at(-1) }),
  (input) => call('history.search', input),
)
const runs = computed(() => page.result?.runs ?? [])
const skipped = computed(() => history.turned.length * PAGE_SIZE)
const openId = computed(() => linkedRun(shell.query)?.id ?? null)

function open(id: number | null): void {
  shell.go('history', id === null ? {} : runQuery({ id, allStations: history.allStations }))
}

/** The next serial then replaces this one. */
function enter(): void {
  searchBox.value?.select()
  void openSearched()
}

function older(): void {
  const last = runs.value.at(-1)
  if (last && last.id !== history.turned.at(-1)) history.turned.push(last.id)
}

onMounted(() => searchBox.value?.select())
</script>

<template>
  <div class="row wrap end" role="search">
    <FormField label="Search serials" class="serial grow">
      <input
        ref="searchBox"
        v-model="history.serial"
        type="search"
        placeholder="Scan, or type any part"
        spellcheck="false"
        :maxlength="MAX_SEARCH_LENGTH"
        @keydown.enter="enter"
        @keydown.down.prevent="table?.focus()"
      />
    </FormField>
    <FormField label="Verdict">
      <select v-model="history.verdict">
        <option value="">Any</option>
        <option v-for="verdict in VERDICTS" :key="verdict">{{ verdict }}</option>
      </select>
    </FormField>
    <FormField label="Boards">
      <select v-model="history.source">
        <option value="all">All</option>
        <option value="real">Real</option>
        <option value="simulated">Simulated</option>
      </select>
    </FormField>
    <PeriodFields :catalog />
  </div>
  <NoticeBar v-if="page.error" tone="fail">{{ page.error }}</NoticeBar>

  <div class="panes">
    <PanelCard title="Runs" flush>
      <template v-if="runs.length" #actions>
        <span class="hint" role="status">{{ skipped + 1 }} to {{ skipped + runs.length }}</span>
        <template v-if="skipped || page.result?.more">
          <button class="small icon" aria-label="Newer runs" :disabled="!skipped" @click="history.turned.pop()">
            <ChevronLeft />
          </button>
          <button class="small icon" aria-label="Older runs" :disabled="!page.result?.more" @click="older">
            <ChevronRight />
          </button>
        </template>
        <button class="small" @click="saveExport(() => call('history.exportList', { filter: history.filter }))">
          <Download /> Save list as CSV
        </button>
      </template>
      <RunTable
        v-if="runs.length"
        ref="table"
        :key="skipped"
        :runs
        :open-id
        :all-stations="history.allStations"
        @open="open"
      />
      <EmptyState v-else-if="page.result" :icon="SearchX" title="No run matches">
        Try a shorter part of the serial, or clear the search.
      </EmptyState>
    </PanelCard>

    <RunDetail v-if="openId" :id="openId" :all-stations="history.allStations" :formats="catalog.formats" />
    <PanelCard v-else>
      <EmptyState :icon="FileSearch" title="Choose a run">
        Scan a serial to open its last run, or move through the list with <kbd>↓</kbd> and <kbd>↑</kbd>.
      </EmptyState>
    </PanelCard>
  </div>
</template>

<style scoped>
.serial {
  min-width: 160px;
}
.panes {
  grid-template-columns: minmax(400px, 5fr) 7fr;
  min-height: 320px;
}
</style>
