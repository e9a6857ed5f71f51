<!-- The LED alone on a piece of board. -->
<script setup lang="ts">
defineProps<{ lit: boolean }>()
</script>

<template>
  <div class="pcb grow"><span class="led" :class="{ lit }" /></div>
</template>

<style scoped>
.pcb {
  display: grid;
  place-items: center;
}
.led {
  width: 80px;
  height: 80px;
}
</style>
