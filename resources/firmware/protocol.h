// The numbers of README.md. Values wider than a byte travel low byte first, as the AVR stores them.
#pragma once
#include <stdint.h>

#if F_CPU == 16000000
#define PROTOCOL_VERSION 1
#define TIMING ""
#elif F_CPU == 8000000
#define PROTOCOL_VERSION 2
// MHz, kbaud, a tick in ns; then in µs the shortest hold, a hold's error and a watched edge's.
#define TIMING ", timing 8 500 1000 36 4 50"
#endif
#define FRAME_BYTES 128 // With its checksum.
#define WINDOW_FRAMES 7
#define SILENCE_MS 1500

enum { REQUEST_HELLO = 0x01, REQUEST_OPEN, REQUEST_PLAY, REQUEST_POLL };
enum { REPLY_IDENTITY = 0x41, REPLY_STATUS };
#define GUARDED 0x80 // In the type of a request.

enum { STATE_CLOSED, STATE_OPEN, STATE_HOST_SILENT, STATE_BAD_OP, STATE_LATE };

typedef struct {
  uint8_t type, session, stamp;
  union {
    struct {
      uint8_t results_taken, sequence, ops[FRAME_BYTES - 5];
    };
    struct {
      uint8_t previous_session;
      uint32_t outputs, safe_levels;
    };
  };
} Request;

#define HELLO_BYTES 3
#define POLL_BYTES 4
#define PLAY_HEADER_BYTES 5
#define OPEN_BYTES 12

enum {
  OP_SET_LOW = 0x00, // These three add a pin.
  OP_SET_HIGH = 0x20,
  OP_SAMPLE = 0x40,
  OP_SHIFT = 0x60, // Adds bits 8 to 10 of its count.
  OP_BUS = 0x68,
  OP_WAIT,
  OP_HOLD,
  OP_MEASURE,
  OP_WATCH,
  OP_NEED,
  OP_END,
  OP_FILL,
  OP_FINE, // From here on, the voltmeter's.
  OP_GAUGE,
  OP_FOLLOW,
  OP_RECALL,
  OP_STORE,
};
enum { GAUGE_BANDGAP, GAUGE_ZERO, GAUGE_FINE_ZERO };
#define GAUGE_READINGS 16
#define STORED_BYTES 16
#define PIN_BITS 0x1f
#define NO_PIN 0xff

enum { RESULT_LOW, RESULT_HIGH, RESULT_BITS, RESULT_SUM, RESULT_FALL, RESULT_RISE, RESULT_EDGES_LOST, RESULT_END };
enum { RESULT_FINE_SUM = RESULT_END + 1, RESULT_GAUGE, RESULT_UNSETTLED, RESULT_STORED };
