<script setup lang="ts">
import { PencilLine } from '@lucide/vue'
import { VIEW_NAMES } from '@shared/station/views'
import { pendingOf } from '../drafts/pending'
import { useShell } from './store'
import { VIEWS } from './views'

const shell = useShell()
</script>

<template>
  <nav aria-label="Views">
    <p class="brand row fixed title">
      <img class="fixed" src="../../resources/icons/icon.svg" alt="" width="28" height="28" />
      <span class="words">Pinbench</span>
    </p>
    <template v-for="(name, index) in VIEW_NAMES" :key="name">
      <hr v-if="name === 'test'" />
      <a
        :href="`#/${name}`"
        :title="`${VIEWS[name].title} (Ctrl+${index + 1})`"
        :aria-current="shell.view === name ? 'page' : undefined"
        :aria-keyshortcuts="`Control+${index + 1}`"
      >
        <component :is="VIEWS[name].icon" :stroke-width="1.75" />
        <span class="words grow">
          {{ VIEWS[name].title }}
          <small v-if="VIEWS[name].chip">{{ VIEWS[name].chip }}</small>
        </span>
        <span v-if="pendingOf().some(({ view }) => view === name)" class="pending" title="Changes not applied">
          <PencilLine /><span class="visually-hidden">Changes not applied</span>
        </span>
        <small v-else class="words shortcut" aria-hidden="true">Ctrl {{ index + 1 }}</small>
      </a>
    </template>
    <span class="grow" />
    <slot />
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  gap: 2px;
  width: 196px;
  padding: 0 var(--space-2) var(--space-2);
  overflow: hidden auto;
  border-right: 1px solid var(--border);
  background: var(--rail);
  white-space: nowrap;
  user-select: none;
}
.brand {
  gap: 6px;
  height: 52px;
  padding: 0 5px;
  font-weight: 650;
  letter-spacing: -0.01em;
}
hr {
  width: auto;
  margin: var(--space-2) 10px;
}
a {
  position: relative;
  display: flex;
  flex: none;
  align-items: center;
  gap: 11px;
  padding: 8px 10px;
  border-radius: var(--radius-sm);
  color: var(--text);
  font-weight: 500;
  line-height: 1.3;
  text-decoration: none;
}
a .lucide {
  width: 18px;
  height: 18px;
  color: var(--text-muted);
}
a:hover {
  background: var(--hover);
}
a[aria-current] {
  background: var(--surface-raised);
  box-shadow: inset 2px 0 var(--accent);
  font-weight: 600;
}
a[aria-current] .lucide {
  color: var(--accent);
}
.pending .lucide,
a[aria-current] .pending .lucide {
  width: 14px;
  height: 14px;
  color: var(--warn);
}
small {
  display: block;
  color: var(--text-muted);
  font-size: var(--text-xs);
  font-weight: 400;
}
a:not(:hover, :focus-visible) .shortcut {
  display: none;
}
@media (max-width: 1100px) {
  nav {
    width: 55px;
  }
  .pending {
    position: absolute;
    top: 0;
    right: 0;
  }
  :deep(.words) {
    position: absolute;
    clip-path: inset(50%);
  }
}
</style>
