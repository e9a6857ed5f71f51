// Lights all four chips of a board, and tells from their models which of them are lit.
export async function lightAll(bench) {
  await bench.chip('led').show(Array(bench.board.led.chain).fill(0xff))
  await bench.chip('lcd').show(0, '1234')
  await bench.chip('blink').bypass(100)
  await bench.chip('ccd').set({ dacCode: 255 })
}

export function litChips(board) {
  const [led, lcd, blink, ccd] = ['led', 'lcd', 'blink', 'ccd'].map((key) => board.model(key).state())
  const lit = {
    led: led.lit.some(Boolean),
    lcd: lcd.drivers.some(({ visible }) => visible.bp1 || visible.bp2),
    blink: blink.lit,
    ccd: ccd.ofdoutVolts > 0.05,
  }
  return Object.keys(lit).filter((key) => lit[key])
}
