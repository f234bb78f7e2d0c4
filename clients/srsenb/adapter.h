/*
 * Turns the feed into what srsENB's carriers send. It knows nothing of srsRAN's classes, which are
 * in hooks.h. Call it under the scheduler's lock, except where a function says otherwise.
 */
#ifndef TOCSIN_ADAPTER_H
#define TOCSIN_ADAPTER_H

#include "tocsin.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
  ADAPTER_MAX_CARRIERS = 8,
  ADAPTER_MAX_OWN_SI = 8 /* the rest of srsENB's 16 places for SI messages are used by hooks.h */
};

/* A carrier's own broadcast, from sib.conf. */
typedef struct {
  tocsin_pdu sib1;
  tocsin_pdu first_si; /* which holds SIB2 */
} adapter_carrier;

/* What a carrier sends in one subframe. It stays valid for the next 31 subframes. */
typedef struct {
  tocsin_pdu sib1; /* in place of the carrier's own */
  tocsin_pdu paging;
  tocsin_pdu si;
  unsigned sib; /* that si holds: 10, 11 or 12 */
  int tti;
} adapter_plan;

/* Connects to the feed that TOCSIN_FEED names. Without that variable there are never any plans. */
void adapter_start(const adapter_carrier *carriers, size_t count);

/* Returns a subframe's plan, or NULL. TTIs may be skipped, and come a little out of order. */
adapter_plan *adapter_prepare(size_t carrier, unsigned tti);

/* Returns a plan that has been prepared, or NULL. This needs no lock. */
adapter_plan *adapter_find(size_t carrier, unsigned tti);

/* Says that a plan's SI message found no room. It is offered again while its window lasts. */
void adapter_postpone_si(size_t carrier, const adapter_plan *plan);

/* Says that a plan's Paging message found no room. */
void adapter_lose_paging(size_t carrier);

/* Adds the handsets that srsENB calls in the same subframe to a plan's Paging message. */
void adapter_add_paging(size_t carrier, adapter_plan *plan, const tocsin_pdu *own);

#ifdef __cplusplus
}
#endif

#endif
