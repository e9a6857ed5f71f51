<!-- The board and its readings in the middle, and a column of `controls` beside them. -->
<template>
  <div class="work-area panes">
    <div class="stack scrolls stage"><slot /></div>
    <div class="stack scrolls"><slot name="controls" /></div>
  </div>
</template>

<style scoped>
.work-area {
  grid-template-columns: 1fr clamp(280px, 26%, 360px);
}
.stage {
  container-type: inline-size;
}
</style>
