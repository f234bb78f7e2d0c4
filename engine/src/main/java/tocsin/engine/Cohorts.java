package tocsin.engine;

/**
 * Lets neighbouring cells in the same state share one timer.
 *
 * <p>A warning for a wide area leaves long runs of records alike: one text, accepted at one time,
 * sent in the same subframes. The first cell of such a run becomes its leader. Only the leader's
 * entry is kept up to date, and whatever it sends its followers send too, so their records are not
 * touched at all. A command for any member first dissolves the cohort, and so does the last
 * broadcast. Cells that are still alike gather again when they next fire.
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
      Entry.copy(cells.words(leader, 0), cells.entry(leader, 0), cells.entry(cell, 0));
      timers.move(cell, cells.wakeMs(leader), nowMs);
    }
  }

  private boolean canFollow(int cell, int leader, long nowMs) {
    return cells.hasOneText(cell)
        && cells.hasOneText(leader)
        && cell == CellTable.after(leader, cells.followers(leader) + 1)
        && cells.wakeMs(cell) == nowMs
        && cells.wakeMs(leader) == nowMs
        && cells.followers(cell) == 0
        && cells.followers(leader) < MAX_FOLLOWERS
        && Entry.areEqual(cells.words(cell, 0), cells.entry(cell, 0), cells.entry(leader, 0))
        && !isEnding(leader);
  }

  private boolean isEnding(int cell) {
    long[] words = cells.words(cell, 0);
    int at = cells.entry(cell, 0);
    return plans.get(Entry.planId(words, at)).isLastBroadcast(Entry.broadcasts(words, at));
  }
}
