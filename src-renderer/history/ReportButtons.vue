<!-- Saves a report in each format. Where there is no PDF, the browser prints it. -->
<script setup lang="ts" generic="Format extends ReportFormat">
import { Download, Printer } from '@lucide/vue'
import type { ExportedFile, ReportFormat } from '@shared/history/api'
import { printExport, saveExport } from './files'

const LABELS: Record<ReportFormat, string> = { html: 'HTML', pdf: 'PDF', csv: 'CSV', xml: 'JUnit', json: 'JSON' }

defineProps<{ formats: Format[]; small?: boolean; make: (format: Format | 'html') => Promise<ExportedFile> }>()
</script>

<template>
  <div class="row wrap" role="group" aria-label="Report">
    <button
      v-if="!formats.some((format) => format === 'pdf')"
      :class="{ small }"
      @click="printExport(() => make('html'))"
    >
      <Printer /> Print
    </button>
    <button
      v-for="format in formats"
      :key="format"
      :class="{ small }"
      :aria-label="`Save ${LABELS[format]} report`"
      @click="saveExport(() => make(format))"
    >
      <Download /> {{ LABELS[format] }}
    </button>
  </div>
</template>
