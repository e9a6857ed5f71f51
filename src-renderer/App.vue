<script setup lang="ts">
import './styles/tokens.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/board.css'
import { defineAsyncComponent } from 'vue'
import type { ChipKey } from '@shared/chips'
import { VIEW_NAMES } from '@shared/station/views'
import BenchNotices from './bench/BenchNotices.vue'
import ChipGate from './bench/ChipGate.vue'
import { useUsbCamera } from './camera/usb'
import { useKeyboard, useShortcuts } from './keyboard/keys'
import { onMenuAllOff } from './link/api'
import DropZone from './shell/DropZone.vue'
import NavRail from './shell/NavRail.vue'
import RailFoot from './shell/RailFoot.vue'
import { allOutputsOff, useShell } from './shell/store'
import ToastStack from './shell/ToastStack.vue'
import TopBar from './shell/TopBar.vue'
import { VIEWS } from './shell/views'

const FaultDrawer = defineAsyncComponent(() => import('./simulation/FaultDrawer.vue'))

const shell = useShell()
useKeyboard(allOutputsOff)
onMenuAllOff(allOutputsOff)
useShortcuts({
  'ctrl+9': () => (shell.faultsOpen = !shell.faultsOpen),
  ...Object.fromEntries(VIEW_NAMES.map((name, index) => [`ctrl+${index + 1}`, () => shell.go(name)])),
})
useUsbCamera()
</script>

<template>
  <div class="app">
    <NavRail class="rail"><RailFoot /></NavRail>
    <TopBar class="top" />
    <main>
      <BenchNotices />
      <ChipGate v-if="VIEWS[shell.view].chip" :key="shell.view" :chip="shell.view as ChipKey" />
      <component :is="VIEWS[shell.view].component" v-else />
    </main>
    <FaultDrawer v-if="shell.faultsOpen && shell.simulated && shell.connected" />
    <DropZone />
    <ToastStack />
  </div>
</template>

<style scoped>
.app {
  display: grid;
  grid-template: auto minmax(0, 1fr) / auto minmax(0, 1fr) auto;
  height: 100vh;
}
.rail {
  grid-row: span 2;
}
.top {
  grid-column: span 2;
}
main {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
</style>
