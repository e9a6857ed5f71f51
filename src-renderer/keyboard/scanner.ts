/** A scanner's keys come at most this far apart. A person manages that for two or three keys, and no more. */
const FAST_MS = 50
/** A key is a person's once none has followed it for this long. It is also the longest hesitation in a whole scan. */
export const QUIET_MS = 150
/** After a longer pause, the next character begins a new line. */
const PAUSE_MS = 1000
/** How long the rest of a scan that has stalled is still expected. */
const STALL_MS = 5000
/** This many fast gaps, or characters that went nowhere, are no slip of the fingers. */
const MANY = 3

const MODIFIERS = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|NumLock)$/
const COMPOSING = /^(Dead|Process|Unidentified)$/

/** What is needed of a keydown event. */
export interface Key {
  key: string
  /** When it was pressed, which in a busy window is well before it is heard. */
  timeStamp: number
  repeat?: boolean
  ctrlKey?: boolean
  metaKey?: boolean
  altKey?: boolean
}

export interface Scan {
  text: string
  startedMs: number
  /** False if the text may be only a part of the barcode, or have something else in it. */
  isWhole: boolean
}

export interface Listener {
  scan(scan: Scan): void
  /** A character that a person typed outside any field. Returns whether it meant something there. */
  character(key: Key, isAlone: boolean): boolean
}

interface Stroke extends Key {
  /** Takes it back out of the field that it went into. */
  undo?: () => void
  isUsed?: boolean
}

/** AltGr reads as Ctrl with Alt. */
export const isCharacter = ({ key, ctrlKey, metaKey, altKey }: Key): boolean =>
  /^.$/u.test(key) && !metaKey && !ctrlKey === !altKey

/** A step towards a character that only a field can put together, as Alt with its number on the keypad. */
const isComposing = ({ key, ctrlKey, altKey }: Key): boolean =>
  COMPOSING.test(key) || Boolean(altKey && !ctrlKey && /^\d$/.test(key))

const gapsOf = (keys: Key[]): number[] => keys.slice(1).map((key, index) => key.timeStamp - keys[index].timeStamp)
const isFast = (gapMs: number): boolean => gapMs <= FAST_MS

function isMachine(keys: Key[]): boolean {
  const gaps = gapsOf(keys)
  const fast = gaps.filter(isFast).length
  return fast >= MANY && (fast > 0.6 * gaps.length || gaps.slice(-MANY).every(isFast))
}

/** Tells a barcode scanner from a person, by the time stamps of their keys. */
export class Scanner {
  /** The characters since the last Enter or pause. */
  private line: Stroke[] = []
  /** The last of those that came outside a field. They wait to see whether more follow. */
  private held: Stroke[] = []
  private isSpoiled = false
  private scannedMs = -Infinity

  constructor(private readonly listener: Listener) {}

  /** Returns true if the key is a scan's, and must do nothing else. Give `undo` while a field has the focus. */
  press(key: Key, undo?: () => void): boolean {
    if (key.repeat || MODIFIERS.test(key.key)) return false
    const gapMs = key.timeStamp - (this.line.at(-1)?.timeStamp ?? -Infinity)
    // A space on its own presses a button.
    const isText = isCharacter(key) && (key.key !== ' ' || Boolean(undo) || gapMs <= QUIET_MS || isMachine(this.line))
    if (gapMs > QUIET_MS) this.settle()
    if (gapMs > (isMachine(this.line) ? STALL_MS : PAUSE_MS)) this.forget()

    if (isText || isComposing(key)) {
      const stroke = { key: isText ? key.key : '', timeStamp: key.timeStamp, undo }
      this.line.push(stroke)
      if (!undo) this.held.push(stroke)
      return !undo && key.key === ' '
    }
    // Some scanners end with two line breaks.
    if (key.timeStamp - this.scannedMs <= FAST_MS) return true
    if (key.key === 'Enter') return this.end(key, gapMs)
    // Ctrl with a letter is a control character, such as ETX, which is no part of a serial. A Tab might be.
    if (isFast(gapMs) && !key.ctrlKey) this.isSpoiled = true
    if (isFast(gapMs) && isMachine([...this.line, key])) return true
    this.release(false)
    return false
  }

  /** To be called once no key has come for `QUIET_MS`. */
  settle(): void {
    // A person may tap one key quickly, as to zoom.
    const isBurst =
      gapsOf(this.held).filter(isFast).length >= 2 && this.held.some(({ key }) => key !== this.held[0].key)
    if (!isBurst) return this.release(this.line.every((key) => key.isUsed || key === this.held[0]))
    this.held = []
    this.isSpoiled = true
    this.report(false)
  }

  private release(isAlone: boolean): void {
    for (const stroke of this.held.splice(0)) {
      stroke.isUsed = this.listener.character(stroke, isAlone)
      this.isSpoiled = true
    }
  }

  private end(enter: Key, gapMs: number): boolean {
    const { line } = this
    const lost = line.filter(({ undo, isUsed }) => !undo && !isUsed).length
    const hasLoss = lost >= MANY || (lost > 0 && (gapMs <= QUIET_MS || Boolean(line.at(-1)?.undo)))
    // A scanner may send no Enter. Its text then stays in the field, for a person to enter.
    const isScan = line.some(({ key }) => key) && (hasLoss || (gapMs <= PAUSE_MS && isMachine([...line, enter])))
    if (isScan) {
      const gaps = gapsOf([...line, enter])
      // A slow start may be a stray key that the scan followed.
      const isSteady = gaps.slice(0, 2).every(isFast) && gaps.every((each) => each <= QUIET_MS)
      for (const { undo } of line.toReversed()) undo?.()
      this.scannedMs = enter.timeStamp
      this.report(isSteady && !this.isSpoiled && line.every(({ key }) => key))
    }
    this.forget()
    return isScan
  }

  private report(isWhole: boolean): void {
    this.listener.scan({ text: this.line.map(({ key }) => key).join(''), startedMs: this.line[0].timeStamp, isWhole })
  }

  private forget(): void {
    this.line = []
    this.held = []
    this.isSpoiled = false
  }
}
