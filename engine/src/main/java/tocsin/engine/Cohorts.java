package tocsin.engine;

/**
 * Lets neighbouring cells in the same state share one timer.
 *
 * <p>Warnings for a wide area leave long runs of records alike: the same texts, accepted at the
 * same times, sent in the same subframes. The first cell of such a run becomes its leader. Only the
 * leader's entries are kept up to date, and whatever it sends its followers send too, so their
 * records are not touched at all. A command for any member first dissolves the cohort, and so does
 * a text's last broadcast. Cells that are still alike gather again when they next fire.
 */
final class Cohorts {
  /** Bounds the work that a command for one cell can cause. */
  private static final int MAX_FOLLOWERS = 255;

  private final CellTable cells;
  private final Plans plans;
  private final CellTimers timers;

  Cohorts(CellTable cells, Plans plans, CellTimers timers) {
    this.cells = cells;
    this.plans = plans;
    this.timers = timers;
  }

  /** Takes the cells that can follow another out of a batch, and returns how many are left. */
  int gather(long[] batch, int count, long nowMs) {
    int leader = CellTimers.cell(batch[0]);
    int last = CellTimers.cell(batch[count - 1]);
    if (last <= leader || last > CellTable.after(leader, 2 * count)) {
      return count;
    }
    int kept = 1;
    for (int i = 1; i < count; i++) {
      int cell = CellTimers.cell(batch[i]);
      if (canFollow(cell, leader, nowMs)) {
        cells.follow(cell, leader);
        cells.setFollowers(leader, cells.followers(leader) + 1);
      } else {
        leader = cell;
        batch[kept++] = batch[i];
      }
    }
    return kept;
  }

  /** Dissolves a cohort that is in its last broadcast, as each cell must end the warning itself. */
  void dissolveIfEnding(int leader, long nowMs) {
    if (isEnding(leader)) {
      dissolve(leader, nowMs);
    }
  }

  /** Gives a cell's followers, if it has any, its state and timers of their own. */
  void dissolve(int leader, long nowMs) {
    int followers = cells.followers(leader);
    if (followers == 0) {
      return;
    }
    cells.setFollowers(leader, 0);
    for (int i = 1; i <= followers; i++) {
      int cell = CellTable.after(leader, i);
      cells.copyEntries(leader, cell);
      timers.move(cell, cells.wakeMs(leader), nowMs);
    }
  }

  private boolean canFollow(int cell, int leader, long nowMs) {
    return cell == CellTable.after(leader, cells.followers(leader) + 1)
        && cells.wakeMs(cell) == nowMs
        && cells.wakeMs(leader) == nowMs
        && cells.followers(cell) == 0
        && cells.followers(leader) < MAX_FOLLOWERS
        && cells.arePlainAndAlike(cell, leader)
        && !isEnding(leader);
  }

  private boolean isEnding(int cell) {
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    return plans.get(Entry.planId(words, at)).isLastBroadcast(Entry.broadcasts(words, at));
  }
}
