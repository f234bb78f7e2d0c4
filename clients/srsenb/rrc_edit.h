/* Reads srsENB's own broadcast messages, and adds warnings to them (TS 36.331 6.2.2, 6.3). */
#ifndef TOCSIN_RRC_EDIT_H
#define TOCSIN_RRC_EDIT_H

#include "tocsin.h"

enum { RRC_MAX_SI_MESSAGES = 32 };

/* The fields of a SIB1 that matter here. */
typedef struct {
  uint8_t plmn[3]; /* the first, as S1AP writes it */
  uint32_t cell_id;
  bool tdd;
  unsigned window_ms;
  unsigned si_count;
  struct {
    unsigned period_ms;
    bool has_warning; /* SIB10, SIB11 or SIB12 */
  } si[RRC_MAX_SI_MESSAGES];
  size_t si_bit[RRC_MAX_SI_MESSAGES + 1]; /* where each entry starts, and where the last ends */
} rrc_sib1;

/* SIB2's PCCH-Config. */
typedef struct {
  unsigned cycle_ms;
  unsigned occasions; /* in one cycle: nB */
} rrc_paging_config;

/* Each of these returns false if a message is not what it should be, or the result is too long. */

bool rrc_read_sib1(const tocsin_pdu *pdu, rrc_sib1 *sib1);

/* Reads the first SI message, which starts with SIB2. */
bool rrc_read_paging_config(const tocsin_pdu *pdu, rrc_paging_config *config);

/* Writes the own SIB1 with those entries of the fed one's schedule that come after its own. */
bool rrc_merge_sib1(const tocsin_pdu *own, const tocsin_pdu *fed, tocsin_pdu *merged);

/* Writes the own Paging message, which calls handsets, with the fed one's ETWS and CMAS flags. */
bool rrc_merge_paging(const tocsin_pdu *own, const tocsin_pdu *fed, tocsin_pdu *merged);

#endif
