package tocsin.engine.scheduling;

import tocsin.engine.cells.CellTable;
import tocsin.engine.timers.CellTimers;

/**
 * Lets neighbouring cells in the same state share one timer.
 *
 * <p>Warnings for a wide area leave long runs of records alike: the same texts, accepted at the
 * same times, sent in the same subframes. The first cell of such a run becomes its leader. Only the
 * leader's entries are kept up to date, and whatever it sends its followers send too, so their
 * records are not touched at all. A command for any member first splits the group, and so does the
 * end of a text. Cells that are still alike are merged again when they next fire.
 */
final class SharedTimers {
  private final CellTable cells;
  private final CellTimers timers;

  SharedTimers(CellTable cells, CellTimers timers) {
    this.cells = cells;
    this.timers = timers;
  }

  /** Takes the cells that can follow another out of a batch, and returns how many are left. */
  int merge(long[] batch, int count, long nowMs) {
    int leader = CellTimers.recordOf(batch[0]);
    int last = CellTimers.recordOf(batch[count - 1]);
    // Skip a batch whose records are spread out, as it has few neighbours.
    if (last <= leader || last > CellTable.after(leader, 2 * count)) {
      return count;
    }
    int kept = 1;
    for (int i = 1; i < count; i++) {
      int record = CellTimers.recordOf(batch[i]);
      if (canFollow(record, leader, nowMs)) {
        cells.follow(record, leader);
        cells.setFollowers(leader, cells.followers(leader) + 1);
      } else {
        leader = record;
        batch[kept++] = batch[i];
      }
    }
    return kept;
  }

  /** Gives a cell's followers, if it has any, its state and timers of their own. */
  void split(int leader, long nowMs) {
    int followers = release(leader);
    for (int i = 1; i <= followers; i++) {
      timers.move(CellTable.after(leader, i), cells.wakeMs(leader), nowMs);
    }
  }

  /** Gives a cell's followers its state but no timer, and returns how many it had. */
  int release(int leader) {
    int followers = cells.followers(leader);
    if (followers > 0) {
      cells.setFollowers(leader, 0);
    }
    for (int i = 1; i <= followers; i++) {
      cells.copyEntries(leader, CellTable.after(leader, i));
    }
    return followers;
  }

  private boolean canFollow(int record, int leader, long nowMs) {
    return record == CellTable.after(leader, cells.followers(leader) + 1)
        && cells.wakeMs(record) == nowMs
        && cells.wakeMs(leader) == nowMs
        && cells.followers(record) == 0
        && cells.followers(leader) < CellTable.MAX_FOLLOWERS
        && cells.areSimpleAndAlike(record, leader);
  }
}
