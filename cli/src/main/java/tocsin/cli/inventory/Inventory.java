package tocsin.cli.inventory;

import org.jspecify.annotations.Nullable;
import tocsin.engine.Network;

/**
 * A network, with what else is known about its cells.
 *
 * @param network the eNBs and cells
 * @param sites their names and positions, or null if none has either
 */
public record Inventory(Network network, @Nullable Sites sites) {}
