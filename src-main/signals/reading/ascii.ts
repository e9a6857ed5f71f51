// Plain numbers, which the bundler writes into the loops that read every byte.
export const LF = 0x0a
export const CR = 0x0d
export const SPACE = 0x20
export const QUOTE = 0x22
export const HASH = 0x23
export const PLUS = 0x2b
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const ONE = 0x31
export const NINE = 0x39
export const COLON = 0x3a
export const LOWER_A = 0x61
export const LOWER_E = 0x65
export const LOWER_X = 0x78
