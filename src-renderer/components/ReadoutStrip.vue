<!-- A line of ValueReadouts. -->
<template>
  <div class="readout-strip card fixed"><slot /></div>
</template>

<style scoped>
.readout-strip {
  display: flex;
}
.readout-strip > :deep(*) {
  flex: 1;
  padding: 10px var(--space-3);
}
.readout-strip > :deep(* + *) {
  border-left: 1px solid var(--border);
}
</style>
