/*
 * The smallest RAN emulator: it steps Tocsin one subframe at a time, and prints each SIB12 that a
 * MAC would now schedule. The script beside this file builds it with clients/c/tocsin.c.
 */
#include <inttypes.h>
#include <stdio.h>

#include "tocsin.h"

/* Here a MAC would allocate now->si in this subframe, and likewise now->sib1 and now->paging. */
static void transmit(const tocsin_cell *cell, unsigned tti, const tocsin_subframe *now) {
  if (now->si.size == 0 || now->warning.sib != 12) return;
  printf("SIB12 t=%" PRId64 " cell=%" PRIu32 " sfn=%u subframe=%u", now->time_ms, cell->id,
         tti / 10, tti % 10);
  printf(" messageId=%u serial=%u segment=%u pdu=", now->warning.message_id, now->warning.serial,
         now->warning.segment);
  for (size_t i = 0; i < now->si.size; i++) printf("%02x", now->si.octets[i]);
  putchar('\n');
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: emulator ADDRESS, as given to 'tocsin run --lock-step --feed'\n", stderr);
    return 2;
  }
  /* Every cell. They keep Tocsin's own SFNs here, so no frame has to wait in a queue. */
  tocsin_client *feed = tocsin_open(&(tocsin_config){.address = argv[1],
                                                     .cell_count = TOCSIN_MAX_CELLS,
                                                     .cycle_ms = TOCSIN_TTI_COUNT,
                                                     .queue_frames = 8});
  tocsin_state state = feed && tocsin_wait(feed, 30000) ? TOCSIN_LOCK_STEP : TOCSIN_DISCONNECTED;

  for (uint64_t time_ms = 0; state == TOCSIN_LOCK_STEP && tocsin_cell_at(feed, 0); time_ms++) {
    const tocsin_cell *cell;
    for (size_t i = 0; (cell = tocsin_cell_at(feed, i)); i++) {
      unsigned tti = (unsigned)((time_ms + cell->frame_offset_ms) % TOCSIN_TTI_COUNT);
      const tocsin_subframe *now = tocsin_get(feed, i, tti);
      transmit(cell, tti, now);
      state = now->state;
    }
  }
  if (state == TOCSIN_FREE_RUNNING) fputs("emulator: start Tocsin with --lock-step\n", stderr);
  tocsin_close(feed);
  return state == TOCSIN_FINISHED ? 0 : 1;
}
