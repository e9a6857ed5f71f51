<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

// Modal, so that nobody takes the values behind it for live ones.
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())
</script>

<template>
  <dialog ref="dialog" role="alertdialog" aria-labelledby="link-lost" @cancel.prevent @close="dialog?.showModal()">
    <h2 id="link-lost">This page has lost its link to Pinbench</h2>
    <p>What it shows is out of date, and its controls do nothing, All outputs off among them. It keeps trying.</p>
    <p>If <code>pinbench serve</code> has stopped, start it again and open the new address that it prints.</p>
  </dialog>
</template>

<style scoped>
dialog {
  display: grid;
  gap: 12px;
  max-width: 460px;
  padding: 24px;
  border: 1px solid GrayText;
  border-radius: 12px;
}

dialog::backdrop {
  background: rgb(0 0 0 / 55%);
  backdrop-filter: grayscale(1);
}
</style>
