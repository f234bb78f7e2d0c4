// What the lines of hooks.patch call. Include it after srsENB's own headers. Its classes are
// template parameters, so that this file also compiles against the stand-in that the tests use.
#ifndef TOCSIN_HOOKS_H
#define TOCSIN_HOOKS_H

#include <cstring>
#include <type_traits>
#include <vector>

#include "adapter.h"

namespace tocsin_hooks {

// srsENB keeps a length and an encoder's buffer for each of 16 SI messages. SIB1 and the cell's own
// come first. The PHY encodes several subframes at once, so neighbours must not share a buffer.
constexpr unsigned PAGING_PLACE = ADAPTER_MAX_OWN_SI + 1;  // four: for subframes 0, 4, 5 and 9
constexpr unsigned SIB10_PLACE = PAGING_PLACE + 4;         // then SIB11 and SIB12

inline unsigned place_of_sib(unsigned sib) { return SIB10_PLACE + sib - 10; }

inline unsigned place_of_paging(unsigned tti) {
  return PAGING_PLACE + (tti % 10 >= 5 ? 2 : 0) + (tti % 5 == 4 ? 1 : 0);
}

inline tocsin_pdu pdu_of(const uint8_t* octets, size_t size) {
  tocsin_pdu pdu = {};
  if (octets != nullptr && size <= sizeof pdu.octets) {
    std::memcpy(pdu.octets, octets, size);
    pdu.size = size;
  }
  return pdu;
}

// The scheduler sizes an SI message's grant from the cell's configuration, which it holds as const.
template <class Cell>
void set_length(const Cell& cell, unsigned place, size_t octets) {
  using Entry = std::decay_t<decltype(cell.cfg.sibs[0])>;
  static const Entry empty = {};  // copying this keeps the entry's memory
  Entry& entry = const_cast<Entry&>(cell.cfg.sibs[place]);
  entry = empty;
  entry.add_segment(octets);
  // In a period of one frame srsENB never reaches a warning's window, and so leaves it to us.
  static_assert(SIB10_PLACE > 10, "even windows of 1 ms must lie beyond the first frame");
  entry.set_period_rf(place == 0 ? 8 : 1);
}

// Offers ever more resource block groups, until the code rate is low enough.
template <class Cell, class Subframe, class Allocate>
bool find_room(const Cell& cell, Subframe& subframe, Allocate allocate) {
  for (uint32_t count = 1; count <= cell.nof_rbgs; count++) {
    auto groups = srsenb::find_empty_rbg_interval(count, subframe.get_dl_mask());
    if (groups.length() < count) return false;
    auto result = allocate(groups);
    if (result != decltype(result)::invalid_coderate) return result == decltype(result)::success;
  }
  return false;
}

// When the cells are configured.
template <class Rrc, class Configs>
void start(Rrc& rrc, const Configs& configs) {
  std::vector<adapter_carrier> carriers(configs.size());
  for (size_t i = 0; i < configs.size(); i++) {
    if (configs[i].sibs[0].empty() || configs[i].sibs[1].empty()) return;
    carriers[i].sib1 = pdu_of(rrc.read_pdu_bcch_dlsch(i, 0), configs[i].sibs[0].get_length());
    carriers[i].first_si = pdu_of(rrc.read_pdu_bcch_dlsch(i, 1), configs[i].sibs[1].get_length());
  }
  adapter_start(carriers.data(), carriers.size());
}

// Before srsENB schedules its own system information.
template <class Cell, class Subframe>
void begin_subframe(const Cell& cell, Subframe& subframe) {
  adapter_plan* plan = adapter_prepare(cell.enb_cc_idx, subframe.get_tti_tx_dl().to_uint());
  if (plan != nullptr && plan->sib1.size > 0) set_length(cell, 0, plan->sib1.size);
}

// In place of srsENB's paging, if this returns true.
template <class Cell, class Subframe, class Rrc>
bool schedule_paging(const Cell& cell, Subframe& subframe, unsigned aggregation, Rrc& rrc) {
  unsigned tti = subframe.get_tti_tx_dl().to_uint();
  adapter_plan* plan = adapter_find(cell.enb_cc_idx, tti);
  if (plan == nullptr || plan->paging.size == 0) return false;
  uint32_t own_size = 0;
  if (rrc.is_paging_opportunity(tti, &own_size) && own_size <= TOCSIN_MAX_PDU_OCTETS) {
    tocsin_pdu own = {own_size, {}};
    rrc.read_pdu_pcch(tti, own.octets, sizeof own.octets);
    adapter_add_paging(cell.enb_cc_idx, plan, &own);
  }
  auto allocate = [&](auto groups) {
    return subframe.alloc_paging(aggregation, plan->paging.size, groups);
  };
  if (!find_room(cell, subframe, allocate)) adapter_lose_paging(cell.enb_cc_idx);
  return true;
}

// After paging, which cannot wait for a later subframe as a segment can.
template <class Cell, class Subframe>
void schedule_warning(const Cell& cell, Subframe& subframe, unsigned aggregation) {
  adapter_plan* plan = adapter_find(cell.enb_cc_idx, subframe.get_tti_tx_dl().to_uint());
  if (plan == nullptr || plan->si.size == 0) return;
  unsigned place = place_of_sib(plan->sib);
  set_length(cell, place, plan->si.size);
  auto allocate = [&](auto groups) { return subframe.alloc_sib(aggregation, place, 0, groups); };
  if (!find_room(cell, subframe, allocate)) adapter_postpone_si(cell.enb_cc_idx, plan);
}

// Gives a broadcast grant its octets and returns true, unless it is one for srsENB to fill.
template <class Scheduled, class Grant, class Buffers>
bool fill_grant(unsigned carrier, unsigned tti, const Scheduled& scheduled, Grant& grant,
                Buffers& buffers) {
  adapter_plan* plan = adapter_find(carrier, tti);
  if (plan == nullptr) return false;
  bool paging = scheduled.type == Scheduled::PCCH;
  if (!paging && scheduled.index != 0 && scheduled.index < SIB10_PLACE) return false;
  tocsin_pdu& pdu = paging ? plan->paging : scheduled.index == 0 ? plan->sib1 : plan->si;
  if (pdu.size == 0) return false;
  grant.data[0] = pdu.octets;
  grant.softbuffer_tx[0] =
      &buffers.bcch_softbuffer_tx[paging ? place_of_paging(tti) : scheduled.index];
  return true;
}

// Writes what fill_grant has supplied to a MAC capture, if that is switched on.
template <class Capture, class Scheduled, class Grant>
void record(Capture* capture, unsigned carrier, unsigned tti, const Scheduled& scheduled,
            const Grant& grant) {
  if (capture == nullptr) return;
  if (scheduled.type == Scheduled::PCCH) {
    capture->write_dl_pch(grant.data[0], scheduled.tbs, true, tti, carrier);
  } else {
    capture->write_dl_sirnti(grant.data[0], scheduled.tbs, true, tti, carrier);
  }
}

}  // namespace tocsin_hooks

#endif
