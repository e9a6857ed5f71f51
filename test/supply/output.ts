import type { Load } from '../../src-main/supply/simulated'

export const steadyLoad = (milliamps: number): Load & { milliamps: number } => ({
  milliamps,
  setPowered() {},
  supplyMa() {
    return this.milliamps
  },
})

/** One output of a fake supply, as its last user left it: set for another job. Its meter lags. */
export class FakeOutput {
  volts = 12
  amps = 3
  maxVolts = 30
  /** What a faulty supply gives, whatever it is set to. */
  strayVolts?: number
  isOn = false
  ocp = { isArmed: false, level: 3.3, hasTripped: false }
  ovp = { isArmed: false, level: 33, hasTripped: false }
  /** Hears each switching, before the load does. */
  onSwitch?: (on: boolean) => void
  /** What was set at each switching on. */
  readonly startedAt: { volts: number; amps: number }[] = []
  private readonly history: { atMs: number; volts: number; amps: number }[] = []

  constructor(
    private readonly load: Load,
    private readonly lagMs = 0,
  ) {
    load.setPowered(false)
  }

  /** Any board's capacitors take all that the limit allows, for a moment. */
  switch(on: boolean): void {
    if (on === this.isOn) return
    if (on) this.startedAt.push({ volts: this.volts, amps: this.amps })
    this.onSwitch?.(on)
    this.load.setPowered((this.isOn = on))
    this.protect(this.amps)
  }

  /** Brings the protection and the meter up to date. */
  look(): { isLimited: boolean; volts: number; amps: number } {
    const wantedAmps = () => (this.isOn ? this.load.supplyMa() / 1000 : 0)
    this.protect(Math.min(wantedAmps(), this.amps))
    const wanted = wantedAmps()
    const atMs = performance.now()
    const volts = this.isOn ? (this.strayVolts ?? this.volts) * Math.min(1, this.amps / wanted) : 0
    this.history.push({ atMs, volts, amps: Math.min(wanted, this.amps) })
    while (this.history[1]?.atMs <= atMs - this.lagMs) this.history.shift()
    return { ...this.history[0], isLimited: wanted > this.amps }
  }

  private protect(amps: number): void {
    for (const [protection, value] of [
      [this.ocp, amps],
      [this.ovp, this.volts],
    ] as const) {
      if (!this.isOn || !protection.isArmed || value < protection.level) continue
      protection.hasTripped = true
      this.switch(false)
    }
  }
}
