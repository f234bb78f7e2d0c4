/* Unaligned PER pads nothing inside a message, so fields can be moved as runs of bits. */
#include "rrc_edit.h"

typedef struct {
  const tocsin_pdu *pdu;
  size_t bit; /* past the end of the PDU if it was too short */
} reader;

typedef struct {
  tocsin_pdu *pdu;
  size_t bit; /* past the end of the PDU's room if that was too small */
} writer;

static uint32_t take(reader *in, unsigned count) {
  uint32_t value = 0;
  for (; count > 0; count--, in->bit++) {
    unsigned octet = in->bit / 8 < in->pdu->size ? in->pdu->octets[in->bit / 8] : 0;
    value = value << 1 | (octet >> (7 - in->bit % 8) & 1);
  }
  return value;
}

static bool was_whole(const reader *in) { return in->bit <= 8 * in->pdu->size; }

static writer start_writing(tocsin_pdu *pdu) {
  *pdu = (tocsin_pdu){0};
  return (writer){pdu, 0};
}

static void put(writer *out, uint32_t value, unsigned count) {
  for (; count > 0; count--, out->bit++) {
    if (out->bit / 8 < TOCSIN_MAX_PDU_OCTETS && (value >> (count - 1) & 1)) {
      out->pdu->octets[out->bit / 8] |= (uint8_t)(0x80 >> out->bit % 8);
    }
  }
}

static void copy(writer *out, const tocsin_pdu *from, size_t start_bit, size_t end_bit) {
  for (reader in = {from, start_bit}; in.bit < end_bit;) put(out, take(&in, 1), 1);
}

static bool finish_writing(writer *out) {
  size_t size = (out->bit + 7) / 8;
  out->pdu->size = size <= TOCSIN_MAX_PDU_OCTETS ? size : 0;
  return out->pdu->size > 0;
}

static void read_plmns(reader *in, uint8_t first[3]) {
  for (unsigned i = 0, count = take(in, 3) + 1; i < count; i++) {
    uint32_t mcc = take(in, 1) ? take(in, 12) : 0;
    uint32_t mnc = take(in, 1) ? take(in, 12) : 0xf00 | take(in, 8);
    take(in, 1); /* cellReservedForOperatorUse */
    if (i > 0) continue;
    /* TS 36.413 9.2.3.8: the six digits in order, with the first of each pair in the low half. */
    uint32_t digits = mcc << 12 | mnc;
    for (int octet = 0; octet < 3; octet++) {
      uint32_t pair = digits >> (16 - 8 * octet) & 0xff;
      first[octet] = (uint8_t)(pair << 4 | pair >> 4);
    }
  }
}

static void read_schedule(reader *in, rrc_sib1 *sib1) {
  sib1->si_count = take(in, 5) + 1;
  for (unsigned i = 0; i < sib1->si_count; i++) {
    sib1->si_bit[i] = in->bit;
    sib1->si[i].period_ms = 80u << take(in, 3);
    sib1->si[i].has_warning = false;
    for (unsigned left = take(in, 5); left > 0; left--) {
      unsigned sib = take(in, 1) ? 19 + take(in, 7) : 3 + take(in, 4); /* exact up to SIB21 */
      if (sib >= 10 && sib <= 12) sib1->si[i].has_warning = true;
    }
  }
  sib1->si_bit[sib1->si_count] = in->bit;
}

bool rrc_read_sib1(const tocsin_pdu *pdu, rrc_sib1 *sib1) {
  static const unsigned WINDOWS_MS[8] = {1, 2, 5, 10, 15, 20, 40, 0};
  reader in = {pdu, 0};
  if (take(&in, 2) != 1) return false; /* c1, systemInformationBlockType1 */
  bool has_p_max = take(&in, 1);
  sib1->tdd = take(&in, 1);
  take(&in, 1); /* whether later releases' fields follow */
  bool has_csg_identity = take(&in, 1);
  read_plmns(&in, sib1->plmn);
  take(&in, 16); /* trackingAreaCode */
  sib1->cell_id = take(&in, 28);
  take(&in, has_csg_identity ? 3 + 27 : 3); /* barring, reselection and closed subscriber group */
  take(&in, take(&in, 1) ? 6 + 3 : 6);      /* q-RxLevMin and its offset */
  take(&in, has_p_max ? 6 + 6 : 6);         /* p-Max and freqBandIndicator */
  read_schedule(&in, sib1);
  take(&in, sib1->tdd ? 7 : 0);
  sib1->window_ms = WINDOWS_MS[take(&in, 3)];
  take(&in, 5); /* systemInfoValueTag, which warnings leave alone (TS 36.331 5.2.1.3) */
  return was_whole(&in) && sib1->window_ms > 0;
}

bool rrc_read_paging_config(const tocsin_pdu *pdu, rrc_paging_config *config) {
  reader in = {pdu, 0};
  if (take(&in, 3) != 0) return false; /* c1, systemInformation, systemInformation-r8 */
  take(&in, 1 + 5);                    /* whether later fields follow; the number of SIBs */
  if (take(&in, 5) != 0) return false; /* sib2 */
  if (take(&in, 3) & 2) {              /* ac-BarringInfo, with up to two AC-BarringConfigs */
    unsigned configs = take(&in, 1);
    configs += take(&in, 1);
    take(&in, 1 + 12 * configs);
  }
  take(&in, 2); /* the extension bits of RadioResourceConfigCommonSIB and RACH-ConfigCommon */
  bool has_group_a = take(&in, 1);
  take(&in, 4); /* numberOfRA-Preambles */
  if (has_group_a && take(&in, 10) >> 9) return false; /* no release extends it */
  take(&in, 6 + 10 + 3 + 2); /* power ramping, supervision, maxHARQ-Msg3Tx and BCCH-Config */
  config->cycle_ms = 320u << take(&in, 2);
  config->occasions = 4 * (config->cycle_ms / 10) >> take(&in, 3);
  return was_whole(&in);
}

bool rrc_merge_sib1(const tocsin_pdu *own, const tocsin_pdu *fed, tocsin_pdu *merged) {
  rrc_sib1 mine, theirs;
  if (!rrc_read_sib1(own, &mine) || !rrc_read_sib1(fed, &theirs)) return false;
  if (theirs.si_count < mine.si_count) return false;
  size_t own_end_bit = mine.si_bit[mine.si_count];
  writer out = start_writing(merged);
  copy(&out, own, 0, mine.si_bit[0] - 5);
  put(&out, theirs.si_count - 1, 5);
  copy(&out, own, mine.si_bit[0], own_end_bit);
  copy(&out, fed, theirs.si_bit[mine.si_count], theirs.si_bit[theirs.si_count]);
  copy(&out, own, own_end_bit, 8 * own->size);
  return finish_writing(&out);
}

bool rrc_merge_paging(const tocsin_pdu *own, const tocsin_pdu *fed, tocsin_pdu *merged) {
  /* Five bits lead: the class, and whether there are records, a change, ETWS and later fields. */
  enum { HAS_RECORDS = 8, MODIFICATION = 4, ETWS = 2, LATER_FIELDS = 1 };
  reader mine = {own, 0}, theirs = {fed, 0};
  uint32_t own_flags = take(&mine, 5), fed_flags = take(&theirs, 5);
  if ((own_flags & ~(uint32_t)(MODIFICATION | ETWS)) != HAS_RECORDS) return false;
  if (fed_flags > (ETWS | LATER_FIELDS)) return false;
  for (unsigned left = take(&mine, 4) + 1; left > 0; left--) {
    if (take(&mine, 2) != 0) return false; /* a record or identity of a later release */
    size_t identity_bits = take(&mine, 1) ? 4 * (take(&mine, 4) + 6) : 40; /* IMSI or S-TMSI */
    mine.bit += identity_bits + 1;                                         /* and cn-Domain */
  }
  writer out = start_writing(merged);
  put(&out, own_flags | fed_flags, 5);
  copy(&out, own, 5, mine.bit);
  if (fed_flags & LATER_FIELDS) copy(&out, fed, 5, 8 * fed->size); /* the CMAS flag is there */
  return was_whole(&mine) && finish_writing(&out);
}
