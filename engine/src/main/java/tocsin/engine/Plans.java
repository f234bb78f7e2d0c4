package tocsin.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plans that a shard's cells are using, each under a small id, and gone with its last user. */
final class Plans {
  private final Map<Plan.Key, Plan> byKey = new HashMap<>();
  private final Deque<Integer> freeIds = new ArrayDeque<>();
  private Plan[] byId = new Plan[16];
  private @Nullable Plan recent;
  private @Nullable Warning recentWarning;

  Plan get(int id) {
    return byId[id];
  }

  /** Returns the plan for a warning. It has no id until it is retained. */
  @SuppressWarnings("ReferenceEquality") // Identity is only a shortcut past the map.
  Plan find(Warning warning, Radio radio, boolean primaryOnce) {
    Plan plan = recent;
    if (plan != null
        && recentWarning == warning
        && plan.radio() == radio
        && plan.key().primaryOnce() == primaryOnce) {
      return plan;
    }
    Plan.Key key = new Plan.Key(warning, radio, primaryOnce);
    plan = byKey.get(key);
    recent = plan != null ? plan : new Plan(key);
    recentWarning = warning;
    return recent;
  }

  void retain(Plan plan) {
    if (plan.addUsers(1) > 1) {
      return;
    }
    int id = freeIds.isEmpty() ? byKey.size() : freeIds.pop();
    if (id == byId.length) {
      byId = Arrays.copyOf(byId, id * 2);
    }
    plan.register(id);
    byId[id] = plan;
    byKey.put(plan.key(), plan);
  }

  void release(Plan plan) {
    if (plan.addUsers(-1) > 0) {
      return;
    }
    byKey.remove(plan.key());
    byId[plan.id()] = null;
    freeIds.push(plan.id());
    plan.unregister();
  }
}
